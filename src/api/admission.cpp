#include "api/admission.hpp"

#include <cstdio>

#include "files/file_guard.hpp"
#include "planning/program.hpp"

namespace firmgrid {
namespace {

/// Of every method, chosen or not. A search may write its result over the one that it resumes.
void keep_method_files(FileScope& scope, const Study& study, bool searches) {
  for (const MethodPointer& method : study.method.all) {
    const Externals externals = method->externals();
    keep(scope, externals.journal.value_or(""), "the journal");
    keep(scope, externals.resume.value_or(""), "an input",
         searches && method == study.method.chosen);
  }
}

}  // namespace

FileScope scope_of(const Study& study) {
  FileScope scope = study.files;
  keep_method_files(scope, study, false);
  return scope;
}

FileScope admit_plan(const Study& study, const std::filesystem::path& checkpoint) {
  check_program_allowed(study);
  FileScope scope = study.files;
  if (const auto journal = study.method->externals().journal)
    check_writable(scope, *journal, "the journal");
  if (!checkpoint.empty()) check_writable(scope_of(study), checkpoint, "the checkpoint");
  keep_method_files(scope, study, true);
  keep(scope, checkpoint, "the checkpoint");
  return scope;
}

FileScope admit_evaluation(const Study& study, const std::filesystem::path& plan_file) {
  FileScope scope = scope_of(study);
  keep(scope, plan_file, "an input");
  return scope;
}

void announce_program(const Study& study) {
  if (!runs_program(study)) return;
  check_program_allowed(study);
  const std::string notice = fmt::format("running method.command: {}\n", command_text(study));
  std::fputs(notice.c_str(), stderr);
  std::fflush(stderr);
}

}  // namespace firmgrid
