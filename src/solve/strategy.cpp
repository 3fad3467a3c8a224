#include "solve/strategy.hpp"

#include "solve/decomposition.hpp"
#include "solve/extensive.hpp"
#include "solve/quotas/quota_search.hpp"

namespace firmgrid {

Strategy chosen_strategy(const Problem& problem, Strategy asked) {
  if (asked != Strategy::automatic) return asked;
  const DayProgram& program = problem.program;
  const double columns = static_cast<double>(problem.days.size()) *
                         (count(program.variables) + program.steps * program.network.states);
  return columns <= (problem.first_stage.has_units() ? 200 : 2000) ? Strategy::extensive
                                                                   : Strategy::decomposed;
}

std::optional<Solution> try_extensive(const Problem& problem, Strategy& strategy,
                                      const SolveOptions& options) {
  if (strategy != Strategy::extensive) return std::nullopt;
  if (problem.first_stage.counts_all_units()) {
    try {
      Solution solution = solve_extensive(problem, options);
      if (solution.feasible) return solution;
    } catch (const lp::Failure&) {
      // The decomposition's programs are smaller, and better scaled.
    }
  }
  strategy = Strategy::decomposed;
  return std::nullopt;
}

Solved solve(const Problem& problem, Strategy strategy, Workers& workers,
             const SolveOptions& options) {
  strategy = chosen_strategy(problem, strategy);
  if (auto solution = try_extensive(problem, strategy, options))
    return {std::move(*solution), strategy};
  return problem.program.quotas.empty() ? solve_by_days(problem, workers, options)
                                        : solve_with_quotas(problem, workers, options);
}

Solved solve_by_days(const Problem& problem, Workers& workers, const SolveOptions& options) {
  Subproblems subproblems(problem, workers);
  if (options.known_cuts != nullptr) subproblems.resume(std::move(*options.known_cuts));
  Solution solution = solve_decomposed(problem, subproblems, options);
  KnownCuts known = subproblems.release();
  Solved solved{std::move(solution), Strategy::decomposed, known.memories};
  if (options.known_cuts != nullptr) *options.known_cuts = std::move(known);
  return solved;
}

}  // namespace firmgrid
