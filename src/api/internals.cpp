#include "api/internals.hpp"

#include "api/admission.hpp"
#include "api/checkpointing.hpp"
#include "api/mps_export.hpp"
#include "api/preparation.hpp"
#include "api/sweep.hpp"
#include "files/file_guard.hpp"
#include "input/case/reader.hpp"
#include "methods/method_section.hpp"
#include "report/comparison_output.hpp"
#include "report/page.hpp"
#include "report/sweep_output.hpp"
#include "results/result_files.hpp"

namespace firmgrid {

std::shared_ptr<const Study> CaseSource::study() const {
  Study study = text ? read_case_text(method_section(), *text, file, overrides, attachments)
                     : read_case(method_section(), file, overrides);
  study.method.program_function = simulator;
  if (const auto& folder = options.confine_to)
    study.files.confined_to = folder->empty() ? *folder : resolved(*folder);
  return checked(std::move(study));
}

Case Internals::load(const CaseSource& source) {
  Case loaded;
  loaded.study_ = source.study();
  return loaded;
}

void Internals::check_files(const Case& study, const CommandFiles& files) {
  const Study& own = *study.study_;
  FileScope scope = !files.plan_file.empty()         ? admit_evaluation(own, files.plan_file)
                    : files.kind == ResultKind::plan ? admit_plan(own, files.checkpoint)
                                                     : scope_of(own);
  if (!files.mps_file.empty()) check_mps_file(files.mps_file, scope);
  keep(scope, files.mps_file, "the MPS file");
  if (!files.folder.empty()) check_result_folder(files.folder, files.kind, scope);
}

Sweep Internals::sweep(const CaseSource& source, const std::vector<std::string>& variations,
                       const RunOptions& options, const std::filesystem::path& folder) {
  SweepRun run(source, variations);
  if (!folder.empty()) check_result_folder(folder, ResultKind::sweep, run.scope());
  return {run.go(options), run.scope()};
}

std::optional<std::filesystem::path> Internals::checkpoint_of(const Case& study,
                                                              const std::filesystem::path& named) {
  return own_checkpoint(*study.study_, named);
}

ResultFiles Internals::files(const Result& result) {
  return result_files(*result.outcome_, result_page);
}
ResultFiles Internals::files(const Sweep& sweep) { return sweep_files(*sweep.table_); }
ResultFiles Internals::files(const Comparison& comparison) {
  return comparison_files(*comparison.table_);
}

}  // namespace firmgrid
