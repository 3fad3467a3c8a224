#include "simulation/program.hpp"

#include "base/text.hpp"

namespace firmgrid {

bool names_program(const Study& study) {
  const BayesianSettings& settings = study.method.bayesian;
  return !settings.command.empty() && !settings.function;
}

bool runs_program(const Study& study) {
  return names_program(study) && study.method.name == Method::bayesian &&
         study.method.bayesian.simulator == SimulatorKind::program;
}

void check_program_allowed(const Study& study) {
  if (!study.files.confined_to || !runs_program(study)) return;
  fail(study.method.bayesian.command_origin,
       "this run is confined, so it does not run method.command: {}", command_text(study));
}

std::string command_text(const Study& study) {
  std::string text;
  for (const std::string& word : study.method.bayesian.command) {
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
