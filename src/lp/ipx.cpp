#include "lp/ipx.hpp"

#include <interfaces/highs_c_api.h>

#include <algorithm>

#include "lp/optimality.hpp"

namespace firmgrid::lp {
namespace {

struct IpxProgress {
  const IterationMonitor& monitor;
  int iterations = 0;
};

void report_iterations(int /*type*/, const char* /*message*/, const HighsCallbackDataOut* out,
                       HighsCallbackDataIn* in, void* data) {
  IpxProgress& progress = *static_cast<IpxProgress*>(data);
  // Calls from within an iteration have a count of -1.
  const int begun = std::max(out->ipm_iteration_count - progress.iterations, 0);
  progress.iterations += begun;
  in->user_interrupt = static_cast<int>(progress.monitor(begun));
}

bool is_free(const Program& program, int row) {
  return program.row_lower[row] == -infinity && program.row_upper[row] == infinity;
}

}  // namespace

std::optional<Solution> solve_by_ipx(const Program& program, const IterationMonitor& monitor) {
  const std::unique_ptr<void, void (*)(void*)> owner(Highs_create(), Highs_destroy);
  void* highs = owner.get();
  Highs_setBoolOptionValue(highs, "output_flag", 0);
  Highs_setIntOptionValue(highs, "threads", 1);
  Highs_setDoubleOptionValue(highs, "small_matrix_value", 1e-12);
  Highs_setStringOptionValue(highs, "solver", "ipx");
  Highs_setStringOptionValue(highs, "run_crossover", "off");
  Highs_setIntOptionValue(highs, "ipx_dualize_strategy", 1);
  // Well within what is checked.
  Highs_setDoubleOptionValue(highs, "ipm_optimality_tolerance", 1e-9);
  Highs_setIntOptionValue(highs, "ipm_iteration_limit", 300);
  // On operating rules presolve saves nothing, and it cannot be interrupted.
  Highs_setStringOptionValue(highs, "presolve", "off");
  if (Highs_passLp(highs, program.columns(), program.rows(), count(program.index),
                   kHighsMatrixFormatRowwise, kHighsObjSenseMinimize, program.offset,
                   program.cost.data(), program.lower.data(), program.upper.data(),
                   program.row_lower.data(), program.row_upper.data(), program.row_start.data(),
                   program.index.data(), program.value.data()) == kHighsStatusError) {
    return std::nullopt;
  }
  // Without presolve, HiGHS 1.15 fails on a free row that comes before a ranged one.
  std::vector<int> free_rows;
  for (int row = 0; row < program.rows(); ++row) {
    if (is_free(program, row)) free_rows.push_back(row);
  }
  Highs_deleteRowsBySet(highs, count(free_rows), free_rows.data());
  IpxProgress progress{monitor};
  Highs_setCallback(highs, report_iterations, &progress);
  Highs_startCallback(highs, kHighsCallbackIpmInterrupt);
  Highs_run(highs);
  // "Unknown" is a point that misses HiGHS's own tolerances, but may meet ours.
  const int status = Highs_getModelStatus(highs);
  if (status != kHighsModelStatusOptimal && status != kHighsModelStatusUnknown) return std::nullopt;
  std::vector<double> columns(program.columns());
  std::vector<double> duals(program.rows());
  Highs_getSolution(highs, columns.data(), nullptr, nullptr, duals.data());
  int kept = program.rows() - count(free_rows);
  for (int row = program.rows() - 1; row >= 0; --row)
    duals[row] = is_free(program, row) ? 0 : duals[--kept];
  return checked_optimum(program, std::move(columns), std::move(duals));
}

}  // namespace firmgrid::lp
