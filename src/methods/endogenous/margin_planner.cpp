#include "methods/endogenous/margin_planner.hpp"

#include "assess/outcome.hpp"
#include "methods/endogenous/iteration.hpp"
#include "report/text_table.hpp"

namespace firmgrid {

Planned MarginPlanner::plan(const SolveOptions& options) {
  return plan_with_margin(problem_, study_, settings_, workers_, options,
                          [this](const Problem& problem, const SolveOptions& inner) {
                            return solve_frugally(problem, inner);
                          });
}

double MarginPlanner::margin_at(const Sizes& sizes) {
  slopes_ = steepest(slopes_by_day(problem_, workers_, sizes));
  return margin_of(study_, settings_, problem_.program, count(study_.train), slopes_).at(sizes);
}

Cut MarginPlanner::stress_margin() const {
  if (study_.stress.empty()) return {};
  const DayProgram& program = problem_.program;
  // One more unit of load can always be shed.
  Slopes slopes{.load = program.step_hours};
  for (const Size& size : program.sizes) {
    const auto found =
        std::ranges::find(stress_slopes_, program.owners[size.owner].name, &StressSlope::plant);
    slopes.by_size.push_back(found == stress_slopes_.end() ? 0 : found->value);
  }
  return margin_of(study_, settings_, program, count(study_.stress), slopes);
}

void MarginPlanner::report(Outcome& outcome, const Planned& /*planned*/,
                           const ReportTerms& /*terms*/) {
  using json = nlohmann::ordered_json;
  constexpr std::array<std::string_view, 3> source_names{"given", "proved", "sampled"};
  const DayProgram& program = problem_.program;
  const double unit = program.scale.money / program.scale.power;
  const bool stressed = !stress_slopes_.empty();
  json margin{{"load_slope", unit * slopes_.load}, {"slopes", json::object()}};
  std::vector<TextRow> rows{
      {"", "largest price", stressed ? "hours of shed" : "", ""},
      {"any load", figure(unit * slopes_.load), stressed ? figure(study_.history.step_hours()) : "",
       stressed ? "proved" : ""}};
  for (int i = 0, candidate = 0; i < count(program.sizes); ++i) {
    if (!is_renewable(program, program.sizes[i])) continue;
    const std::string& plant = program.owners[program.sizes[i].owner].name;
    margin["slopes"][plant] = unit * slopes_.by_size[i];
    TextRow& row = rows.emplace_back(TextRow{plant, figure(unit * slopes_.by_size[i])});
    if (!stressed) continue;
    const StressSlope& slope = stress_slopes_[candidate++];
    const std::string source(name_of(slope.source, source_names));
    margin["stress_slopes"][plant] = {{"value", slope.value}, {"source", source}};
    row.insert(row.end(),
               {figure(slope.value),
                slope.source == StressSlope::Source::sampled ? "sampled, not proved" : source});
  }
  Findings& findings = outcome.findings;
  findings.result["margin"] = std::move(margin);
  findings.premium_name = "margin";
  findings.cost_remark = ", margin included";
  findings.text = fmt::format("\nThe margin's slopes, for one {} over one step\n{}",
                              study_.power_unit, text_table(rows, "lrrl"));
}

}  // namespace firmgrid
