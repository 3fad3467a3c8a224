#include "firmgrid/firmgrid.hpp"

#include "api/runs.hpp"
#include "io/case_reader.hpp"
#include "io/result_files.hpp"
#include "report/case_overview.hpp"
#include "report/summary.hpp"

namespace firmgrid {

Result::Result(Outcome outcome) : outcome_(std::make_shared<Outcome>(std::move(outcome))) {}
Status Result::status() const { return outcome_->status; }
double Result::objective() const { return outcome_->objective; }
const std::vector<std::string>& Result::warnings() const { return outcome_->warnings; }
std::string Result::json() const { return result_json(*outcome_); }
std::string Result::summary() const { return summary_text(*outcome_); }
void Result::write(const std::filesystem::path& folder) const { write_result(*outcome_, folder); }

Case::Case(const std::filesystem::path& file, const std::vector<std::string>& overrides) {
  Study study = read_case(file, overrides);
  for (std::string& warning : check_solvable(study)) study.warnings.push_back(std::move(warning));
  study_ = std::make_shared<Study>(std::move(study));
}

const std::vector<std::string>& Case::warnings() const { return study_->warnings; }
std::string Case::json() const { return overview_json(*study_); }
std::string Case::summary() const { return overview_text(*study_); }
Result Case::plan(const RunOptions& options) const { return Result(run_plan(study_, options)); }

Result Case::evaluate(const std::filesystem::path& plan_file) const {
  return Result(run_evaluation(study_, plan_file));
}

void Case::write_mps(const std::filesystem::path& file) const {
  export_extensive_form(*study_, file);
}

std::string version() { return FIRMGRID_VERSION; }

}  // namespace firmgrid
