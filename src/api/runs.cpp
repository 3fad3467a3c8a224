#include "api/runs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "api/watch.hpp"
#include "assess/accounts.hpp"
#include "assess/diagnosis.hpp"
#include "assess/limits.hpp"
#include "assess/nearest_limits.hpp"
#include "assess/rule_report.hpp"
#include "io/atomic_files.hpp"
#include "io/case_reader.hpp"
#include "io/plan_file.hpp"
#include "io/rules_file.hpp"
#include "methods/endogenous/stress_slopes.hpp"
#include "methods/methods.hpp"
#include "solve/extensive.hpp"
#include "solve/strategy.hpp"

namespace firmgrid {
namespace {

/// The solvers' own tolerances leave about this much.
constexpr double least_gap = 1e-7;
/// And this much of a day's cost, which matters when that is near 0.
constexpr double least_difference = 2e-6;

[[noreturn]] void fail_unbounded(const Study& study, const DayProgram& program) {
  std::vector<std::string> names;
  Origin origin{study.file};
  for (const Size& size : program.sizes) {
    if (std::isfinite(size.terms.max)) continue;
    if (names.empty()) origin = size.terms.origin;
    names.push_back(program.owners[size.owner].name);
  }
  if (names.empty() && !study.grids.empty()) origin = study.grids[0].origin;
  names.erase(std::unique(names.begin(), names.end()), names.end());
  fail(origin, "the profit has no end, so there is no best plan; {}",
       names.empty() ? "give the grid connections an import_limit or export_limit"
                     : fmt::format("give the grid a limit, or a max to what may be built of \"{}\"",
                                   fmt::join(names, "\", \"")));
}

/// Why the days cannot be served, even at the best sizes that the budget allows.
std::string explain_days(Posed& posed, const Planned& planned, const SolveOptions& solving) {
  const Study& study = *posed.study;
  const FirstStage& stage = posed.planner.problem().first_stage;
  if (const double least = stage.capital(stage.range.lower); !stage.allows(stage.range.lower)) {
    return located(study.limits[LimitName::budget].origin,
                   fmt::format("no feasible plan: the least that must be built (each build's min) "
                               "costs {:.10g}, which is {:.10g} more than limits.budget",
                               least, least - stage.budget));
  }
  if (planned.rules)
    return explain_missing_rules(study, posed.planner, planned.solved.solution.sizes);
  Problem failed = posed.planner.problem();
  failed.days.insert(failed.days.end(), planned.unserved.begin(), planned.unserved.end());
  return explain_infeasibility(study, failed, posed.workers, solving);
}

[[noreturn]] void fail_infeasible(Posed& posed, const Planned& planned,
                                  const SolveOptions& solving) {
  const Study& study = *posed.study;
  if (planned.solved.solution.bounds.lower < infinity && study.method.name != Method::endogenous) {
    throw std::runtime_error(
        "the search stalled before it found a feasible plan or proved that there is none; try the "
        "other solver.strategy");
  }
  const std::string nearest = nearest_limits(study, solving);
  if (nearest.empty()) throw InfeasibleError(explain_days(posed, planned, solving));
  bool only_the_budget = true;
  for (int i = 1; i < count(limit_names); ++i)
    only_the_budget &= !study.limits[static_cast<LimitName>(i)].is_set();
  const bool proved = planned.solved.solution.bounds.lower == infinity;
  throw InfeasibleError(fmt::format(
      "{}\n{}",
      only_the_budget
          ? explain_days(posed, planned, solving)
          : located({study.file},
                    proved ? "no feasible plan within the limits."
                           : "no feasible plan was found within the limits, margin included."),
      nearest));
}

SolveOptions solve_options(const Study& study, Watch& watch) {
  return {.gap = std::max(study.solver.gap, least_gap),
          .seed = study.solver.seed,
          .stop = [&watch] { return watch.should_stop(); },
          .seconds_left = [&] { return study.solver.time_limit_seconds - watch.seconds(); }};
}

/// Sets the bound, the gap and the status. `lower` is for a day, of which `money` makes a year.
void judge(Outcome& outcome, const Planned& planned, double lower, double money,
           const Watch& watch) {
  if (std::isfinite(lower)) outcome.lower_bound = std::min(lower * money, outcome.objective);
  const bool has_upper = (!outcome.hedge || outcome.hedge->proved) &&
                         (outcome.reduction || outcome.broken_limits.empty());
  const double gap = Bounds{lower, has_upper ? outcome.objective / money : infinity}.gap();
  if (std::isfinite(gap)) outcome.gap = gap;
  const bool closed = gap <= std::max(outcome.study->solver.gap, least_gap) + least_gap ||
                      (has_upper && outcome.objective / money - lower <= least_difference);
  outcome.status = closed ? Status::optimal : watch.reason();
  if (outcome.status == Status::stalled && planned.worst_case) outcome.status = Status::unproved;
  if (outcome.status == Status::stalled && outcome.margin) outcome.status = Status::heuristic;
  outcome.strategy = planned.solved.strategy;
  outcome.seconds = watch.seconds();
}

Warnings check_solvable(const Study& study) {
  const DayProgram program = write_day(study, choose_scale(study));
  try {
    Workers workers(program, study.solver.threads);
    return Planner(study, program, scenarios_of(study.history, study.train), workers).warnings();
  } catch (const Unbounded&) {
    fail_unbounded(study, program);
  } catch (const std::domain_error&) {
    const auto negative = std::ranges::min_element(study.network.lines, {}, &Line::x);
    fail(negative->origin, "the impedances around a loop cancel, so its flows are undetermined");
  }
}

}  // namespace

std::shared_ptr<const Study> load_study(const std::filesystem::path& file,
                                        const std::vector<std::string>& overrides) {
  Study study = read_case(file, overrides);
  for (std::string& warning : check_solvable(study)) study.warnings.push_back(std::move(warning));
  return std::make_shared<Study>(std::move(study));
}

std::shared_ptr<const Study> with_stress_slopes(const std::shared_ptr<const Study>& study,
                                                const std::function<bool()>& interrupted) {
  const MethodSettings& method = study->method;
  if (method.name != Method::endogenous || study->stress.empty() || !method.stress_slopes.empty())
    return study;
  auto complete = std::make_shared<Study>(*study);
  complete->method.stress_slopes =
      find_stress_slopes(*study, [&] { return interrupted && interrupted(); });
  return complete;
}

Outcome run_plan(const std::shared_ptr<const Study>& study, const RunOptions& options,
                 const PlanTerms& terms) {
  Watch watch(study->solver.time_limit_seconds, options.interrupted);
  Handover* handover = terms.handover;
  Posed posed(with_stress_slopes(study, [&] { return watch.should_stop(); }),
              handover != nullptr ? handover->scale_for(*study) : choose_scale(*study));
  const Problem& problem = posed.planner.problem();
  const double money = money_a_year(*study, posed.program.scale);
  const double margin = problem.measure.weight * posed.planner.margin();
  SolveOptions solving = solve_options(*study, watch);
  solving.report = [&](const Iteration& now) {
    if (!options.on_progress) return;
    const Bounds bounds{now.bounds.lower + margin, now.bounds.upper + margin};
    options.on_progress({watch.seconds(), bounds.lower * money, bounds.upper * money, bounds.gap(),
                         now.days, count(problem.days)});
  };
  if (handover != nullptr) handover->lend(problem, solving);
  try {
    const bool affordable = problem.first_stage.allows(problem.first_stage.range.lower);
    const Planned planned =
        affordable ? posed.planner.plan(solving) : Planned{{{.bounds = {infinity, infinity}}}};
    const Solution& solution = planned.solved.solution;
    if (!solution.feasible) fail_infeasible(posed, planned, solving);
    Outcome outcome = assess(posed, planned, terms.tested);
    if (planned.rules && terms.tested)
      report_rules(outcome, *posed.planner.rule_model(), solution.sizes, *planned.rules, {});
    if (study->reduction || (outcome.hedge && !outcome.worst_case_is_exact()))
      outcome.broken_limits = broken_limits(outcome, posed.program);
    judge(outcome, planned, solution.bounds.lower + margin, money, watch);
    if (handover != nullptr) handover->keep_plan(outcome);
    return outcome;
  } catch (const Unbounded&) {
    fail_unbounded(*study, posed.program);
  }
}

Outcome run_evaluation(const std::shared_ptr<const Study>& study,
                       const std::filesystem::path& plan_file) {
  Watch watch(study->solver.time_limit_seconds);
  Posed posed(with_stress_slopes(study, {}), choose_scale(*study));
  Warnings warnings;
  const Sizes sizes = read_plan(plan_file, *study, posed.program, warnings);
  try {
    const Planner& planner = posed.planner;
    const RuleModel* model = planner.rule_model();
    const auto saved = model != nullptr
                           ? read_rules(plan_file, *study, *model, planner.problem().days, warnings)
                           : std::nullopt;
    const Planned planned{{{.sizes = sizes}},
                          planner.worst_case(sizes, true),
                          planner.rules(sizes, solve_options(*study, watch))};
    Outcome outcome = assess(posed, planned);
    if (planned.rules) report_rules(outcome, *model, sizes, *planned.rules, saved);
    outcome.status = Status::evaluated;
    outcome.broken_limits = broken_limits(outcome, posed.program);
    outcome.warnings.insert(outcome.warnings.end(), warnings.begin(), warnings.end());
    outcome.seconds = watch.seconds();
    return outcome;
  } catch (const Unbounded&) {
    fail_unbounded(*study, posed.program);
  }
}

void export_extensive_form(const Study& study, const std::filesystem::path& file) {
  const Scale own_units;
  const DayProgram program = write_day(study, own_units);
  Workers workers(program, 1);
  const Planner planner(study, program, planning_days(study), workers);
  if (planner.deviates()) {
    fail(study.method.origin,
         "only a method whose days do not deviate has an extensive form to export");
  }
  if (study.method.name == Method::endogenous) {
    fail(study.method.origin,
         "the endogenous margin depends on the plan's own prices, so it has no extensive form to "
         "export");
  }
  // n even tangents miss a parabola by at most 1 / (2 n)^2 of its height.
  const int tangents = static_cast<int>(std::ceil(1 / std::sqrt(std::max(study.solver.gap, 1e-6))));
  const double money = money_a_year(study, own_units);
  lp::Program form = named_extensive_form(planner.problem(), money, tangents);
  form.offset += money * planner.problem().measure.weight * planner.margin();
  lp::Solver solver(lp::Workload::one_large);
  solver.load(form);
  AtomicFiles files;
  files.write_through(file, ".mps", "ENDATA\n",
                      [&](const std::filesystem::path& draft) { solver.write(draft); });
  files.commit();
}

}  // namespace firmgrid
