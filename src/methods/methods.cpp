#include "methods/methods.hpp"

#include "history/representatives.hpp"
#include "methods/ambiguity/examiner.hpp"
#include "methods/ambiguity/generation.hpp"
#include "methods/ambiguity/steepest_slope.hpp"
#include "methods/moment/moment.hpp"
#include "methods/worst_day.hpp"

namespace firmgrid {

Scenarios planning_days(const Study& study) {
  Scenarios days = scenarios_of(study.history, study.train);
  return study.reduction ? representatives(study, days) : days;
}

Planner::Planner(const Study& study, const DayProgram& program, Scenarios days, Workers& workers)
    : study_(study),
      workers_(workers),
      problem_{program, FirstStage(program, study.history.days_per_year(), study.budget),
               std::move(days)} {
  const MethodSettings& method = study.method;
  if (method.name == Method::deterministic) {
    problem_.days = {mean_of(problem_.days)};
  } else if (method.name == Method::stochastic) {
    problem_.risk = {method.cvar_weight, 1 - method.cvar_alpha};
  } else if (method.takes_worst_day()) {
    problem_.risk = worst_of(problem_.days);
  } else if (method.name == Method::moment) {
    pose_rules();
  } else {
    pose_ambiguity();
  }
}

void Planner::warn_of_prices(const Ambiguity& ambiguity) {
  for (int s = 0; s < count(study_.history.series); ++s) {
    const Series& series = study_.history.series[s];
    if (ambiguity.effects()[s].is_price && (radius_ || series.up > 0 || series.down > 0)) {
      warnings_.push_back(located(
          series.origin,
          fmt::format("series \"{}\" is a price, so it keeps its values and does not deviate",
                      series.name)));
    }
  }
}

void Planner::pose_ambiguity() {
  auto ambiguity = std::make_shared<Ambiguity>(study_, problem_.program);
  const MethodSettings& method = study_.method;
  radius_ = ambiguity->radius();
  if (radius_ == 0 && method.radius == 0) return;
  warn_of_prices(*ambiguity);
  if (radius_ && method.support == Support::unbounded) {
    if (*radius_ > 0) margin_ = *radius_ * steepest_slope(study_, *ambiguity, problem_, workers_);
  } else if (ambiguity->moves_anything()) {
    ambiguity_ = std::move(ambiguity);
  } else if (radius_ || method.budget > 0) {
    warnings_.push_back(located(method.origin,
                                "no series can deviate in a way that raises the cost, so this is "
                                "the stochastic plan; give a series up or down"));
  }
}

void Planner::pose_rules() {
  const MethodSettings& method = study_.method;
  warn_of_prices(Ambiguity(study_, problem_.program));
  rule_model_ =
      std::make_shared<RuleModel>(study_, problem_.program, problem_.first_stage.range.upper);
  if (rule_model_->kinds.empty() && method.budget > 0) {
    fail(method.origin,
         "no series can deviate, so there is nothing for rules to follow; give a profile "
         "up or down, or use the stochastic method");
  }
}

std::optional<Rules> Planner::rules(const Sizes& sizes, const SolveOptions& options) const {
  if (!rule_model_) return std::nullopt;
  // A given plan may be larger than the case allows, and the model's chords and switches must reach
  // it.
  Sizes largest = problem_.first_stage.range.upper;
  for (int i = 0; i < count(largest); ++i) largest[i] = std::max(largest[i], sizes[i]);
  return best_rules(RuleModel(study_, problem_.program, largest), problem_, study_, workers_, sizes,
                    options);
}

Planned Planner::plan(const SolveOptions& options) const {
  if (ambiguity_) return plan_against(*ambiguity_, problem_, study_, workers_, options);
  if (rule_model_) return plan_with_rules(*rule_model_, problem_, study_, workers_, options);
  const Strategy strategy = study_.solver.strategy;
  if (study_.method.takes_worst_day() && strategy != Strategy::extensive) {
    return {plan_for_worst_day(problem_, strategy, workers_, options)};
  }
  return {solve(problem_, strategy, workers_, options)};
}

std::optional<WorstCase> Planner::worst_case(const Sizes& sizes, bool prove) const {
  if (!ambiguity_) return std::nullopt;
  Examiner examiner(*ambiguity_, problem_, workers_);
  // A day costs about as many units as it has hours.
  const double tolerance =
      study_.history.period_hours() * (examiner.is_exact() || prove ? 1e-7 : 1e-5);
  const WorstCase& found = examiner.search(sizes, 0, tolerance);
  return prove ? examiner.prove(study_.method.proof_effort, [] { return false; }) : found;
}

}  // namespace firmgrid
