#include "firmgrid/firmgrid.hpp"
#include "api/case_source.hpp"
#include "api/compare.hpp"
#include "api/frontier.hpp"
#include "io/case/reader.hpp"
#include "report/comparison_output.hpp"
#include "report/flow_output.hpp"
#include "report/page.hpp"

#include "api/runs.hpp"
#include "api/sweep.hpp"
#include "io/networks/network_file.hpp"
#include "io/result_files.hpp"
#include "report/case_overview.hpp"
#include "report/inspection.hpp"
#include "report/summary.hpp"
#include "report/sweep_output.hpp"

namespace firmgrid {

Result::Result(Outcome outcome) : outcome_(std::make_shared<Outcome>(std::move(outcome))) {}
Status Result::status() const { return outcome_->status; }
double Result::objective() const { return outcome_->objective; }
const std::vector<std::string>& Result::warnings() const { return outcome_->warnings; }
std::string Result::json() const { return result_json(*outcome_); }
std::string Result::summary() const { return summary_text(*outcome_); }
void Result::write(const std::filesystem::path& folder) const {
  write_result(*outcome_, result_page(*outcome_), folder);
}

Case::Case(const std::filesystem::path& file, const std::vector<std::string>& overrides) {
  study_ = load_study(file, overrides);
}

Case CaseSource::load() const {
  Study study =
      text ? read_case_text(*text, file, overrides, attachments) : read_case(file, overrides);
  study.method.bayesian.function = simulator;
  Case loaded;
  loaded.study_ = checked(std::move(study));
  return loaded;
}

const std::vector<std::string>& Case::warnings() const { return study_->warnings; }
std::string Case::json() const { return overview_json(*study_); }
std::string Case::summary() const { return overview_text(*study_); }
Result Case::plan(const RunOptions& options) const {
  return Result(run_plan(study_, options, {.checkpointed = true}));
}

Result Case::evaluate(const std::filesystem::path& plan_file) const {
  return Result(run_evaluation(study_, plan_file));
}

Sweep Case::frontier(const FrontierOptions& frontier, const RunOptions& options) const {
  return Sweep(run_frontier(study_, frontier, options));
}

Comparison Case::compare(const std::vector<std::string>& methods, const RunOptions& options) const {
  return Comparison(run_comparison(study_, methods, options));
}

void Case::write_mps(const std::filesystem::path& file) const {
  export_extensive_form(*study_, file);
}

Sweep::Sweep(const std::filesystem::path& file, const std::vector<std::string>& variations,
             const std::vector<std::string>& overrides, const RunOptions& options)
    : table_(std::make_shared<SweepTable>(run_sweep(file, variations, overrides, options))) {}

Sweep::Sweep(SweepTable table) : table_(std::make_shared<SweepTable>(std::move(table))) {}

Status Sweep::status() const { return table_->status; }
const std::vector<std::string>& Sweep::warnings() const { return table_->warnings; }
std::string Sweep::json() const { return sweep_json(*table_); }
std::string Sweep::summary() const { return sweep_text(*table_); }
void Sweep::write(const std::filesystem::path& folder) const { write_sweep(*table_, folder); }

Comparison::Comparison(ComparisonTable table)
    : table_(std::make_shared<ComparisonTable>(std::move(table))) {}

Status Comparison::status() const { return table_->status; }
const std::vector<std::string>& Comparison::warnings() const { return table_->warnings; }
std::string Comparison::json() const { return comparison_json(*table_); }
std::string Comparison::summary() const { return comparison_text(*table_); }
void Comparison::write(const std::filesystem::path& folder) const {
  write_comparison(*table_, folder);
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
