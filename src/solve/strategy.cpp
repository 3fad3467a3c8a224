#include "solve/strategy.hpp"

#include "solve/decomposition.hpp"
#include "solve/extensive.hpp"
#include "solve/quotas/quota_search.hpp"

namespace firmgrid {
namespace {

Strategy faster_strategy(const Problem& problem) {
  const DayProgram& program = problem.program;
  const double columns = static_cast<double>(problem.days.size()) *
                         (count(program.variables) + program.steps * program.network.states);
  return columns <= (problem.first_stage.has_units() ? 200 : 2000) ? Strategy::extensive
                                                                   : Strategy::decomposed;
}

}  // namespace

Solved solve(const Problem& problem, Strategy strategy, Workers& workers,
             const SolveOptions& options) {
  if (strategy == Strategy::automatic) strategy = faster_strategy(problem);
  if (strategy == Strategy::extensive) {
    Solution solution = solve_extensive(problem, options);
    // A simplex run that is stopped has no plan to give, and presolve can take a badly scaled
    // program for infeasible. The decomposition soon has a plan, or confirms that there is none.
    if (solution.feasible) return {std::move(solution), strategy};
  }
  return problem.program.quotas.empty() ? solve_by_days(problem, workers, options)
                                        : solve_with_quotas(problem, workers, options);
}

Solved solve_by_days(const Problem& problem, Workers& workers, const SolveOptions& options) {
  DayBank bank(problem, workers);
  if (options.carryover != nullptr) bank.resume(std::move(*options.carryover));
  Solution solution = solve_decomposed(problem, bank, options);
  Carryover known = bank.release();
  Solved solved{std::move(solution), Strategy::decomposed, known.memories};
  if (options.carryover != nullptr) *options.carryover = std::move(known);
  return solved;
}

}  // namespace firmgrid
