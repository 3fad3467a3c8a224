#include "methods/ambiguity/ball_planner.hpp"

#include <algorithm>

#include "assess/outcome.hpp"
#include "history/seasons.hpp"
#include "report/text_table.hpp"

namespace firmgrid {
namespace {

/// Of two series' peaks. Past it, raw distance all but holds the larger one still.
constexpr double misleading_ratio = 10;

}  // namespace

BallPlanner::BallPlanner(Dispatcher& dispatcher, Problem problem, const Ball& ball,
                         double proof_effort, RadiusSource source)
    : AmbiguityPlanner(dispatcher, std::move(problem),
                       {.ball = ball, .proof_effort = proof_effort}),
      ball_(ball),
      source_(source) {
  if (ball.support == Support::unbounded) return;
  if (ball.radius == 0 && source == RadiusSource::settled) return;
  if (ball.distance == Distance::raw) warn_of_units();
  warn_of_seasons();
}

void BallPlanner::warn_of_units() {
  const std::vector<int> moving = ambiguity().moving_series();
  if (moving.empty()) return;
  const auto peak = [&](int series) { return ambiguity().peak(series); };
  const auto [least, most] = std::ranges::minmax(moving, {}, peak);
  if (peak(most) <= misleading_ratio * peak(least)) return;
  const std::vector<Series>& series = study_.history.series;
  warnings_.push_back(located(
      study_.method.origin,
      fmt::format("series \"{0}\" reaches {1} but \"{2}\" only {3}, and distance is measured in "
                  "their own units, so the plan guards against changes in \"{2}\" and hardly "
                  "against those in \"{0}\"; set method.distance = \"scaled\"",
                  series[most].name, figure(peak(most)), series[least].name, figure(peak(least)))));
}

void BallPlanner::warn_of_seasons() {
  const double unseen = unseen_share(study_.history, study_.real_train());
  if (source_ == RadiusSource::to_validate && ball_.distance == Distance::raw &&
      unseen > most_of_the_year) {
    warnings_.push_back(located(
        study_.method.origin,
        fmt::format("the training days leave {} of the year unseen, so cross-validation cannot "
                    "see the other seasons and may choose too small a radius; method.distance = "
                    "\"scaled\" allows for them",
                    percent(unseen))));
  }
  if (ball_.widening(study_) > 0 && !study_.may_shed()) {
    warnings_.push_back(located(
        study_.method.origin,
        "no load may be shed, so the plan must serve the worst that is allowed for in the unseen "
        "seasons, however unlikely; set economics.value_of_lost_load, or method.unseen_share = 0"));
  }
}

void BallPlanner::report(Outcome& outcome, const Planned& /*planned*/,
                         const ReportTerms& /*terms*/) {
  // The case has been warned only of its own method, and not of those that it is compared with.
  for (const std::string& text : warnings_) {
    if (std::ranges::count(outcome.warnings, text) == 0) outcome.warnings.push_back(text);
  }
  const double unseen = ball_.widening(study_);
  Findings& findings = outcome.findings;
  Findings::Json scales = Findings::Json::object();
  for (const int series : ambiguity().moving_series())
    scales[study_.history.series[series].name] = ambiguity().scale(series);
  findings.measure["ball"] = {{"distance", ball_.distance == Distance::raw ? "raw" : "scaled"},
                              {"unseen_share", unseen},
                              {"scales", std::move(scales)}};
  if (unseen == 0 || !deviates()) return;
  findings.evidence_title = "The seasons that the training days lack";
  findings.evidence = {fmt::format(
      "With {} of the year unseen, the worst case may take demand {} above the training days' "
      "highest, and renewable output {} below their lowest. Test days of the same season will show "
      "what that costs, but not what it saves.",
      percent(unseen), percent(unseen_demand_rise * unseen), percent(unseen))};
  if (source_ == RadiusSource::validated && ball_.distance == Distance::scaled) {
    findings.evidence.emplace_back(
        "Cross-validation cannot see those seasons either, so it started from a radius that allows "
        "for them.");
  }
}

}  // namespace firmgrid
