#include "planning/program.hpp"

#include "base/text.hpp"

namespace firmgrid {

std::vector<std::string> named_program(const Study& study) {
  if (study.method.program_function) return {};
  for (const MethodPointer& method : study.method.all) {
    if (Externals externals = method->externals(); !externals.command.empty())
      return std::move(externals.command);
  }
  return {};
}

bool runs_program(const Study& study) {
  return !study.method.program_function && study.method->externals().runs_command;
}

void check_program_allowed(const Study& study) {
  if (!study.files.confined_to || !runs_program(study)) return;
  fail(study.method->externals().command_origin,
       "this run is confined, so it does not run method.command: {}", command_text(study));
}

std::string command_text(const Study& study) {
  std::string text;
  for (const std::string& word : named_program(study)) {
    std::string spelt;
    for (const char c : word) {
      if (c == '"' || c == '\\' || c == '\n') spelt += '\\';
      spelt += c == '\n' ? 'n' : c;
    }
    spelt = terminal_text(spelt);
    const bool bare = !word.empty() && spelt == word && word.find_first_of(" \t") == word.npos;
    if (!text.empty()) text += ' ';
    text += bare ? spelt : '"' + spelt + '"';
  }
  return text;
}

}  // namespace firmgrid
