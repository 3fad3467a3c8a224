#include "firmgrid/firmgrid.hpp"

#include "api/admission.hpp"
#include "api/compare.hpp"
#include "api/frontier.hpp"
#include "api/internals.hpp"
#include "api/mps_export.hpp"
#include "api/runs.hpp"
#include "input/networks/network_file.hpp"
#include "report/case_overview.hpp"
#include "report/comparison_output.hpp"
#include "report/flow_output.hpp"
#include "report/inspection.hpp"
#include "report/summary.hpp"
#include "report/sweep_output.hpp"
#include "results/result_files.hpp"

namespace firmgrid {

Result::Result(Outcome outcome, const FileScope& scope)
    : outcome_(std::make_shared<Outcome>(std::move(outcome))),
      scope_(std::make_shared<FileScope>(scope)) {}

Status Result::status() const { return outcome_->status; }
double Result::objective() const { return outcome_->cost.objective; }
const std::vector<std::string>& Result::warnings() const { return outcome_->warnings; }
std::string Result::json() const { return result_json(*outcome_); }
std::string Result::summary() const { return summary_text(*outcome_); }
void Result::write(const std::filesystem::path& folder) const {
  write_result_folder(folder, Internals::files(*this), *scope_);
}

Case::Case(const std::filesystem::path& file, const std::vector<std::string>& overrides,
           const CaseOptions& options)
    : study_(CaseSource{.file = file, .overrides = overrides, .options = options}.study()) {}

const std::vector<std::string>& Case::warnings() const { return study_->warnings; }
std::string Case::json() const { return overview_json(*study_); }
std::string Case::summary() const { return overview_text(*study_); }
Result Case::plan(const RunOptions& options) const {
  const FileScope scope = admit_plan(*study_, options.checkpoint);
  announce_program(*study_);
  return {run_plan(study_, options, {.checkpointed = true}), scope};
}

Result Case::evaluate(const std::filesystem::path& plan_file) const {
  if (!study_->test.empty()) announce_program(*study_);
  return {run_evaluation(study_, plan_file), admit_evaluation(*study_, plan_file)};
}

Sweep Case::frontier(const FrontierOptions& frontier, const RunOptions& options) const {
  return {run_frontier(study_, frontier, options), scope_of(*study_)};
}

Comparison Case::compare(const std::vector<std::string>& methods, const RunOptions& options) const {
  return Comparison(run_comparison(study_, methods, options));
}

void Case::write_mps(const std::filesystem::path& file) const {
  export_extensive_form(*study_, file);
}

Sweep::Sweep(const std::filesystem::path& file, const std::vector<std::string>& variations,
             const std::vector<std::string>& overrides, const RunOptions& options,
             const CaseOptions& case_options)
    : Sweep(Internals::sweep({.file = file, .overrides = overrides, .options = case_options},
                             variations, options, "")) {}

Sweep::Sweep(SweepTable table, const FileScope& scope)
    : table_(std::make_shared<SweepTable>(std::move(table))),
      scope_(std::make_shared<FileScope>(scope)) {}

Status Sweep::status() const { return table_->status; }
const std::vector<std::string>& Sweep::warnings() const { return table_->warnings; }
std::string Sweep::json() const { return sweep_json(*table_); }
std::string Sweep::summary() const { return sweep_text(*table_); }
void Sweep::write(const std::filesystem::path& folder) const {
  write_result_folder(folder, Internals::files(*this), *scope_);
}

Comparison::Comparison(ComparisonTable table)
    : table_(std::make_shared<ComparisonTable>(std::move(table))) {}

Status Comparison::status() const { return table_->status; }
const std::vector<std::string>& Comparison::warnings() const { return table_->warnings; }
std::string Comparison::json() const { return comparison_json(*table_); }
std::string Comparison::summary() const { return comparison_text(*table_); }
void Comparison::write(const std::filesystem::path& folder) const {
  write_result_folder(folder, Internals::files(*this), scope_of(*table_->study));
}

PowerFlow::PowerFlow(const std::filesystem::path& network_file)
    : flow_(std::make_shared<FileFlow>(solve_file_flow(network_file))) {}

const std::vector<std::string>& PowerFlow::warnings() const { return flow_->warnings; }
std::string PowerFlow::json() const { return flow_json(*flow_); }
std::string PowerFlow::summary() const { return flow_text(*flow_); }

Inspection::Inspection(const std::filesystem::path& file, const InspectOptions& options) {
  if (file.extension() == ".toml")
    fail({file.string()}, "this is a case; `check` shows what it holds");
  const bool network = !options.column && is_network_file(file);
  account_ = std::make_shared<FileAccount>(network ? inspect_network(file)
                                                   : inspect_series(file, options));
}

const std::vector<std::string>& Inspection::warnings() const { return account_->warnings; }
std::string Inspection::json() const { return account_->json; }
std::string Inspection::summary() const { return account_->text; }

std::string version() { return FIRMGRID_VERSION; }

}  // namespace firmgrid
