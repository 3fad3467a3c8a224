#include "methods/moment/moment_planner.hpp"

#include <algorithm>
#include <cmath>

#include "methods/ambiguity/ambiguity_planner.hpp"
#include "methods/moment/moment.hpp"
#include "methods/moment/rule_report.hpp"
#include "methods/moment/rules_file.hpp"

namespace firmgrid {

MomentPlanner::MomentPlanner(Dispatcher& dispatcher, Problem problem, const RuleSettings& settings)
    : Planner(dispatcher, std::move(problem)), settings_(settings), model_(checked_model()) {}

RuleModel MomentPlanner::checked_model() {
  warnings_ = warnings_of_prices(study_, Ambiguity(study_, problem_.program, {settings_.budget}));
  RuleModel model(study_, settings_, problem_.program, problem_.first_stage.range.upper);
  if (settings_.budget == 0) return model;
  const std::vector<DeviationKind>& kinds = model.kinds;
  if (kinds.empty()) {
    fail(study_.method.origin,
         "no series can deviate, so there is nothing for rules to follow; give a profile "
         "up or down, or use the stochastic method");
  }
  const bool any_two_sided =
      std::ranges::adjacent_find(kinds, {}, &DeviationKind::series) != kinds.end();
  for (const DeviationKind& kind : kinds) {
    const std::vector<Series>& all = study_.history.series;
    const int source = all[kind.series].copy_of;
    if (source != none && all[kind.series - 1].copy_of == source) continue;  // Once for all buses.
    const Series& series = all[source == none ? kind.series : source];
    if (series.up > 0 && series.down > 0) continue;
    warnings_.push_back(located(
        series.origin,
        fmt::format("series \"{}\" is one-sided, with no {}; under moment, deviations average to "
                    "nothing, so its rules must be possible but cost nothing{}. Give it both up "
                    "and down, or use robust with set = \"box\"",
                    series.name, series.up > 0 ? "down" : "up",
                    any_two_sided ? "" : ", and the plan may be no more than the stochastic one")));
  }
  return model;
}

Planned MomentPlanner::search(const Problem& problem, const SolveOptions& options) const {
  return plan_with_rules(model_, settings_, problem, study_.solver.strategy, workers_, options);
}

Policy MomentPlanner::rules_for(const Sizes& sizes, const SolveOptions& options) const {
  // A given plan may be larger than the case allows, and the model's chords and switches must reach
  // it.
  const Sizes& allowed = problem_.first_stage.range.upper;
  Sizes largest = allowed;
  for (int i = 0; i < count(largest); ++i) largest[i] = std::max(largest[i], sizes[i]);
  std::optional<RuleModel> wider;
  if (largest != allowed) wider.emplace(study_, settings_, problem_.program, largest);
  return best_rules(wider ? *wider : model_, settings_, problem_, workers_, sizes, options);
}

std::optional<Policy> MomentPlanner::policy(const Sizes& sizes, const SolveOptions& options) const {
  return rules_for(sizes, options);
}

void MomentPlanner::read_saved(const std::filesystem::path& file, Warnings& warnings) {
  saved_ = read_rules(file, study_, model_, problem_.days, warnings);
  if (!saved_ || !problem_.first_stage.has_links()) return;
  saved_.reset();
  warnings.push_back(located({file.string()},
                             "what joins the days is chosen anew, so the rules are worked out "
                             "anew too, and the saved ones are not checked"));
}

void MomentPlanner::report(Outcome& outcome, const Planned& planned, const ReportTerms& terms) {
  if (!planned.policy || !terms.thorough) return;
  report_rules(outcome, model_, problem_.first_stage.at(planned.solved.solution.decisions),
               std::any_cast<const Rules&>(planned.policy->rules), saved_);
}

std::string MomentPlanner::explain_failure(const Planned& planned) const {
  if (!planned.policy) return "";
  const FirstStage& stage = problem_.first_stage;
  const bool can_build_all =
      std::ranges::none_of(stage.range.upper, [](double size) { return std::isinf(size); }) &&
      stage.allows(stage.range.upper);
  const Sizes& tried = can_build_all ? stage.range.upper : planned.solved.solution.decisions;
  const Policy closest = rules_for(tried, {.gap = study_.solver.gap});
  return explain_missing_rules(study_, model_, stage.at(tried), can_build_all,
                               std::any_cast<const Rules&>(closest.rules));
}

}  // namespace firmgrid
