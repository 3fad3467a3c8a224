#include "lp/solver.hpp"

#include <fmt/core.h>
#include <interfaces/highs_c_api.h>

#include <algorithm>
#include <stdexcept>

namespace firmgrid::lp {
namespace {

static_assert(std::is_same_v<HighsInt, int>, "HiGHS must be built with 32-bit indices");

void check(HighsInt status, const char* action) {
  if (status == kHighsStatusError) {
    throw Failure(
        fmt::format("HiGHS could not {}; look for figures of extreme size in the case", action));
  }
}

void call_monitor(int type, const char* /*message*/, const HighsCallbackDataOut* out,
                  HighsCallbackDataIn* in, void* monitor) {
  const bool branching = type == kHighsCallbackMipInterrupt;
  in->user_interrupt = static_cast<int>((*static_cast<Monitor*>(monitor))(
      branching ? out->mip_dual_bound : -infinity, branching ? out->mip_primal_bound : infinity));
}

/// HiGHS 1.15 can crash in the presolve of its rounding heuristic. Only large searches need that
/// presolve: without it they take up to three times as long.
void avoid_rounding_crash(void* highs) {
  constexpr int large_search_rows = 5000;
  Highs_setBoolOptionValue(highs, "mip_root_presolve_only",
                           Highs_getNumRow(highs) < large_search_rows ? 1 : 0);
}

bool conclusive(int status) {
  return status == kHighsModelStatusOptimal || status == kHighsModelStatusInfeasible ||
         status == kHighsModelStatusUnbounded || status == kHighsModelStatusInterrupt;
}

}  // namespace

Solver::Solver(Workload workload, int seed)
    : highs_(Highs_create(), Highs_destroy), workload_(workload) {
  void* highs = highs_.get();
  Highs_setBoolOptionValue(highs, "output_flag", 0);
  Highs_setIntOptionValue(highs, "threads", 1);
  Highs_setIntOptionValue(highs, "random_seed", seed);
  // The interior-point method needs a few dozen, or else never ends.
  Highs_setIntOptionValue(highs, "ipm_iteration_limit", 300);
  Highs_setDoubleOptionValue(highs, "small_matrix_value", 1e-12);
  // As tight as the simplex tolerance, so that a rounded plan still serves its days.
  Highs_setDoubleOptionValue(highs, "mip_feasibility_tolerance", 1e-7);
  configure(workload);
}

void Solver::configure(Workload workload) {
  constexpr int choose = -1;
  constexpr int devex = 1;  // Steepest edge would pay for its weights at every warm start.
  constexpr int equilibrate = 2;
  const bool small = workload == Workload::many_small;
  void* highs = highs_.get();
  Highs_setDoubleOptionValue(highs, "primal_feasibility_tolerance",
                             small ? feasibility_tolerance_ : 1e-7);
  Highs_setStringOptionValue(highs, "presolve", small ? "off" : "choose");
  Highs_setIntOptionValue(highs, "simplex_scale_strategy", small ? 0 : equilibrate);
  Highs_setIntOptionValue(highs, "simplex_dual_edge_weight_strategy", small ? devex : choose);
}

int Solver::columns() const { return Highs_getNumCol(highs_.get()); }
int Solver::rows() const { return Highs_getNumRow(highs_.get()); }

std::vector<Entry> Solver::entries_of(int column) const {
  HighsInt found = 0;
  HighsInt size = 0;
  HighsInt start = 0;
  const auto get = [&](HighsInt* indices, double* values) {
    Highs_getColsByRange(highs_.get(), column, column, &found, nullptr, nullptr, nullptr, &size,
                         &start, indices, values);
  };
  get(nullptr, nullptr);
  std::vector<HighsInt> indices(size);
  std::vector<double> values(size);
  get(indices.data(), values.data());
  std::vector<Entry> entries(size);
  for (int i = 0; i < size; ++i) entries[i] = {indices[i], values[i]};
  return entries;
}

void Solver::load(const Program& p) {
  void* highs = highs_.get();
  check(Highs_passLp(highs, p.columns(), p.rows(), count(p.index), kHighsMatrixFormatRowwise,
                     kHighsObjSenseMinimize, p.offset, p.cost.data(), p.lower.data(),
                     p.upper.data(), p.row_lower.data(), p.row_upper.data(), p.row_start.data(),
                     p.index.data(), p.value.data()),
        "load a program");
  branching_ = !p.integer_columns.empty();
  avoid_rounding_crash(highs);
  for (const int column : p.integer_columns)
    Highs_changeColIntegrality(highs, column, kHighsVarTypeInteger);
  for (int i = 0; i < count(p.column_names); ++i) {
    Highs_passColName(highs, i, p.column_names[i].c_str());
  }
  for (int i = 0; i < count(p.row_names); ++i) Highs_passRowName(highs, i, p.row_names[i].c_str());
}

void Solver::extend(const Program& more) {
  if (more.columns() > 0) {
    check(Highs_addCols(highs_.get(), more.columns(), more.cost.data(), more.lower.data(),
                        more.upper.data(), 0, nullptr, nullptr, nullptr),
          "add columns");
  }
  check(
      Highs_addRows(highs_.get(), more.rows(), more.row_lower.data(), more.row_upper.data(),
                    count(more.index), more.row_start.data(), more.index.data(), more.value.data()),
      "add rows");
}

void Solver::delete_rows(const std::vector<int>& ascending) {
  check(Highs_deleteRowsBySet(highs_.get(), count(ascending), ascending.data()), "delete rows");
}

void Solver::set_bounds(int column, double lower, double upper) {
  check(Highs_changeColBounds(highs_.get(), column, lower, upper), "change a bound");
}

void Solver::set_row_bounds(int row, double lower, double upper) {
  check(Highs_changeRowBounds(highs_.get(), row, lower, upper), "change a bound");
}

void Solver::set_basis(const Basis& basis) {
  const auto code = [](Position position) { return static_cast<int>(position); };
  column_codes_.resize(basis.columns.size());
  row_codes_.resize(basis.rows.size());
  std::ranges::transform(basis.columns, column_codes_.begin(), code);
  std::ranges::transform(basis.rows, row_codes_.begin(), code);
  // A basis that HiGHS rejects only costs a cold start.
  Highs_setBasis(highs_.get(), column_codes_.data(), row_codes_.data());
}

void Solver::get_basis(Basis& basis) {
  const auto position = [](int code) { return static_cast<Position>(code); };
  column_codes_.assign(columns(), kHighsBasisStatusLower);
  row_codes_.assign(rows(), kHighsBasisStatusBasic);
  HighsInt validity = kHighsBasisValidityInvalid;
  Highs_getIntInfoValue(highs_.get(), "basis_validity", &validity);
  if (validity == kHighsBasisValidityValid) {
    Highs_getBasis(highs_.get(), column_codes_.data(), row_codes_.data());
  }
  basis.columns.resize(column_codes_.size());
  basis.rows.resize(row_codes_.size());
  std::ranges::transform(column_codes_, basis.columns.begin(), position);
  std::ranges::transform(row_codes_, basis.rows.begin(), position);
}

void Solver::set_gap(double relative, double absolute) {
  Highs_setDoubleOptionValue(highs_.get(), "mip_rel_gap", relative);
  Highs_setDoubleOptionValue(highs_.get(), "mip_abs_gap", absolute);
}

void Solver::set_feasibility_tolerance(double tolerance) {
  feasibility_tolerance_ = tolerance;
  configure(workload_);
}

void Solver::set_time_limit(double seconds) {
  // A linear program's clock runs on from its earlier solves; a mixed-integer search has its own.
  const double used = branching_ ? 0 : Highs_getRunTime(highs_.get());
  // A little late, so that the caller's own clock has run out too.
  Highs_setDoubleOptionValue(highs_.get(), "time_limit", used + std::max(seconds, 0.0) + 0.05);
}

void Solver::set_monitor(Monitor monitor) {
  monitor_ = std::make_unique<Monitor>(std::move(monitor));
  Highs_setCallback(highs_.get(), call_monitor, monitor_.get());
}

int Solver::run() {
  void* highs = highs_.get();
  if (monitor_) {
    (branching_ ? Highs_stopCallback : Highs_startCallback)(highs, kHighsCallbackSimplexInterrupt);
    Highs_startCallback(highs, kHighsCallbackMipInterrupt);
  }
  Highs_run(highs);
  const int status = Highs_getModelStatus(highs);
  return status == kHighsModelStatusTimeLimit ? kHighsModelStatusInterrupt : status;
}

/// From a cold start: first with HiGHS's defaults, then without presolve, which alone can tell an
/// infeasible program from an unbounded one, and last by the interior-point method.
int Solver::run_carefully() {
  void* highs = highs_.get();
  configure(Workload::one_large);
  Highs_setIntOptionValue(highs, "simplex_iteration_limit", std::numeric_limits<int>::max());
  int status = kHighsModelStatusNotset;
  for (int attempt = 0; attempt < 3 && !conclusive(status); ++attempt) {
    if (attempt == 1) Highs_setStringOptionValue(highs, "presolve", "off");
    if (attempt == 2) Highs_setStringOptionValue(highs, "solver", "ipx");
    Highs_clearSolver(highs);
    status = run();
  }
  Highs_setStringOptionValue(highs, "solver", "choose");
  configure(workload_);
  return status;
}

Status Solver::solve() {
  Highs_setIntOptionValue(highs_.get(), "simplex_iteration_limit", patience_);
  int status = run();
  if (!conclusive(status)) status = run_carefully();
  read_solution(status == kHighsModelStatusOptimal);
  if (status == kHighsModelStatusOptimal) return Status::optimal;
  if (status == kHighsModelStatusInterrupt) return Status::interrupted;
  if (status == kHighsModelStatusInfeasible) return Status::infeasible;
  // Without presolve, only a mixed-integer program whose relaxation is unbounded is in doubt.
  if (status == kHighsModelStatusUnbounded || status == kHighsModelStatusUnboundedOrInfeasible) {
    return Status::unbounded;
  }
  throw Failure(fmt::format(
      "HiGHS failed with model status {}; look for figures of extreme size in the case", status));
}

void Solver::read_solution(bool optimal) {
  void* highs = highs_.get();
  HighsInt primal_status = kHighsSolutionStatusNone;
  if (branching_) Highs_getIntInfoValue(highs, "primal_solution_status", &primal_status);
  solution_.objective = infinity;
  solution_.bound = -infinity;
  if (!optimal && primal_status != kHighsSolutionStatusFeasible) return;
  solution_.columns.resize(columns());
  solution_.activities.resize(rows());
  solution_.duals.resize(rows());
  solution_.reduced_costs.resize(columns());
  Highs_getSolution(highs, solution_.columns.data(),
                    branching_ ? nullptr : solution_.reduced_costs.data(),
                    solution_.activities.data(), branching_ ? nullptr : solution_.duals.data());
  solution_.objective = solution_.bound = Highs_getObjectiveValue(highs);
  if (branching_) Highs_getDoubleInfoValue(highs, "mip_dual_bound", &solution_.bound);
}

void Solver::write(const std::filesystem::path& file) {
  if (Highs_writeModel(highs_.get(), file.c_str()) == kHighsStatusError) {
    throw std::runtime_error(fmt::format("cannot write {}", file.string()));
  }
}

}  // namespace firmgrid::lp
