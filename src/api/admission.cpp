#include "api/admission.hpp"

#include <cstdio>

#include "files/file_guard.hpp"
#include "simulation/program.hpp"

namespace firmgrid {

FileScope scope_of(const Study& study) {
  const BayesianSettings& settings = study.method.bayesian;
  FileScope scope = study.files;
  keep(scope, settings.journal.value_or(""), "the journal");
  keep(scope, settings.resume.value_or(""), "an input");
  return scope;
}

FileScope admit_plan(const Study& study, const std::filesystem::path& checkpoint) {
  const BayesianSettings& settings = study.method.bayesian;
  const bool searches = study.method.name == Method::bayesian;
  check_program_allowed(study);
  FileScope scope = study.files;
  if (searches && settings.journal) check_writable(scope, *settings.journal, "the journal");
  if (!checkpoint.empty()) check_writable(scope_of(study), checkpoint, "the checkpoint");
  keep(scope, settings.journal.value_or(""), "the journal");
  keep(scope, settings.resume.value_or(""), "an input", searches);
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
