#include "solve/strategy.hpp"

#include "solve/decomposition.hpp"
#include "solve/extensive.hpp"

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
    // A simplex run that is stopped has no plan to give, but the decomposition soon has one.
    if (solution.feasible || !options.stop()) return {std::move(solution), strategy};
  }
  DayBank bank(problem, workers);
  Carryover* carryover = options.carryover;
  if (carryover != nullptr && !carryover->cuts.empty()) {
    bank.all_cuts() = std::move(carryover->cuts);
    bank.memories() = std::move(carryover->memories);
  }
  Solution solution = solve_decomposed(problem, bank, options);
  if (carryover != nullptr) *carryover = {std::move(bank.all_cuts()), bank.memories()};
  return {std::move(solution), Strategy::decomposed, std::move(bank.memories())};
}

}  // namespace firmgrid
