#include "methods/ambiguity/ambiguity_planner.hpp"

#include "methods/ambiguity/examiner.hpp"
#include "methods/ambiguity/generation.hpp"
#include "methods/ambiguity/steepest_slope.hpp"

namespace firmgrid {

Warnings warnings_of_prices(const Study& study, const Ambiguity& ambiguity) {
  Warnings warnings;
  for (int s = 0; s < count(study.history.series); ++s) {
    const Series& series = study.history.series[s];
    if (ambiguity.effects()[s].is_price &&
        (ambiguity.radius() || series.up > 0 || series.down > 0)) {
      warnings.push_back(located(
          series.origin,
          fmt::format("series \"{}\" is a price, so it keeps its values and does not deviate",
                      series.name)));
    }
  }
  return warnings;
}

AmbiguityPlanner::AmbiguityPlanner(Dispatcher& dispatcher, Problem problem,
                                   const AmbiguitySettings& settings)
    : Planner(dispatcher, std::move(problem)),
      ambiguity_(study_, problem_.program, settings),
      proof_effort_(settings.proof_effort) {
  const std::optional<Ball>& ball = settings.ball;
  if (ball && ball->radius == 0) return;
  warnings_ = warnings_of_prices(study_, ambiguity_);
  if (ball && ball->support == Support::unbounded) {
    if (const double radius = ambiguity_.radius().value_or(0); radius > 0)
      margin_ = radius * steepest_slope(study_, ambiguity_, problem_, workers_);
  } else if (ambiguity_.moves_anything()) {
    deviates_ = true;
  } else if (settings.budget > 0) {
    warnings_.push_back(located(study_.method.origin,
                                "no series can deviate in a way that raises the cost, so this is "
                                "the stochastic plan; give a series up or down"));
  }
}

Planned AmbiguityPlanner::search(const Problem& problem, const SolveOptions& options) const {
  if (!deviates_) return Planner::search(problem, options);
  return plan_against(ambiguity_, proof_effort_, problem, study_, workers_, options);
}

std::optional<WorstCase> AmbiguityPlanner::worst_case(const Sizes& sizes, bool prove) const {
  if (!deviates_) return std::nullopt;
  Examiner examiner(ambiguity_, problem_, workers_);
  // A day costs about as many units as it has hours.
  const double tolerance =
      study_.history.period_hours() * (examiner.is_exact() || prove ? 1e-7 : 1e-5);
  const WorstCase& found = examiner.search(sizes, 0, tolerance);
  return prove ? examiner.prove(proof_effort_, [] { return false; }) : found;
}

}  // namespace firmgrid
