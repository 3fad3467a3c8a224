#include "api/runs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cmath>

#include "assess/accounts.hpp"
#include "assess/diagnosis.hpp"
#include "assess/limits.hpp"
#include "assess/rule_report.hpp"
#include "io/atomic_files.hpp"
#include "io/case_reader.hpp"
#include "io/plan_file.hpp"
#include "io/rules_file.hpp"
#include "methods/methods.hpp"
#include "solve/extensive.hpp"
#include "solve/strategy.hpp"

namespace firmgrid {
namespace {

/// The solvers' own tolerances leave about this much.
constexpr double least_gap = 1e-7;

/// Times a run, and remembers why it was first told to stop.
class Watch {
 public:
  explicit Watch(double limit_seconds = infinity, std::function<bool()> interrupted = {})
      : limit_seconds_(limit_seconds), interrupted_(std::move(interrupted)) {}

  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

  bool should_stop() {
    if (reason_ == Status::stalled && interrupted_ && interrupted_()) reason_ = Status::interrupted;
    if (reason_ == Status::stalled && seconds() >= limit_seconds_) reason_ = Status::time_limit;
    return reason_ != Status::stalled;
  }

  /// Why a run ended short of its gap.
  [[nodiscard]] Status reason() const { return reason_; }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  double limit_seconds_;
  std::function<bool()> interrupted_;
  std::atomic<Status> reason_ = Status::stalled;
};

double money_a_year(const Study& study, const Scale& scale) {
  return scale.money * study.history.days_per_year();
}

void check_budget(const Study& study, const FirstStage& stage) {
  const double least = stage.capital(stage.range.lower);
  if (least > study.budget * (1 + 1e-9)) {
    throw InfeasibleError(located(
        study.budget_origin,
        fmt::format("no feasible plan: the least that must be built (each build's min) costs "
                    "{:.10g}, which is {:.10g} more than limits.budget",
                    least, least - study.budget)));
  }
}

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

[[noreturn]] void fail_infeasible(const Study& study, const Planner& planner,
                                  const Planned& planned, Workers& workers,
                                  const SolveOptions& solving) {
  const Solution& solution = planned.solved.solution;
  if (solution.bounds.lower < infinity) {
    throw std::runtime_error(
        "the search stalled before it found a feasible plan or proved that there is none; try the "
        "other solver.strategy");
  }
  if (planned.rules) throw InfeasibleError(explain_missing_rules(study, planner, solution.sizes));
  Problem failed = planner.problem();
  failed.days.insert(failed.days.end(), planned.unserved.begin(), planned.unserved.end());
  throw InfeasibleError(explain_infeasibility(study, failed, workers, solving));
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
  const bool has_upper = !outcome.hedge || outcome.hedge->proved;
  const double gap = Bounds{lower, has_upper ? outcome.objective / money : infinity}.gap();
  if (std::isfinite(gap)) outcome.gap = gap;
  const bool closed = gap <= std::max(outcome.study->solver.gap, least_gap) + least_gap;
  outcome.status = closed ? Status::optimal : watch.reason();
  if (outcome.status == Status::stalled && planned.worst_case) outcome.status = Status::unproved;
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

Outcome run_plan(const std::shared_ptr<const Study>& study, const RunOptions& options,
                 Handover* handover) {
  const SolverSettings& settings = study->solver;
  Watch watch(settings.time_limit_seconds, options.interrupted);
  const bool same_days = handover != nullptr && handover->scale;
  const DayProgram program = write_day(*study, same_days ? *handover->scale : choose_scale(*study));
  Workers workers(program, settings.threads);
  const Planner planner(*study, program, planning_days(*study), workers);
  check_budget(*study, planner.problem().first_stage);
  const double money = money_a_year(*study, program.scale);

  SolveOptions solving = solve_options(*study, watch);
  solving.report = [&](const Iteration& now) {
    if (!options.on_progress) return;
    const Bounds bounds{now.bounds.lower + planner.margin(), now.bounds.upper + planner.margin()};
    options.on_progress({watch.seconds(), bounds.lower * money, bounds.upper * money, bounds.gap(),
                         now.days, count(planner.problem().days)});
  };
  Sizes start;
  if (handover != nullptr) {
    if (!same_days) handover->days = {};
    if (!handover->plan.empty()) solving.start = &start;
    for (const Size& size : program.sizes) {
      start.push_back(handover->plan[{program.owners[size.owner].name, size.dimension}] /
                      program.scale.power);
    }
    handover->plan.clear();
    handover->scale = program.scale;
    solving.carryover = &handover->days;
  }
  try {
    const Planned planned = planner.plan(solving);
    if (!planned.solved.solution.feasible)
      fail_infeasible(*study, planner, planned, workers, solving);
    Outcome outcome = assess(study, planner, workers, planned);
    if (planned.rules)
      report_rules(outcome, *planner.rule_model(), planned.solved.solution.sizes, *planned.rules,
                   {});
    if (study->reduction) outcome.broken_limits = broken_limits(outcome, program.ties);
    judge(outcome, planned, planned.solved.solution.bounds.lower + planner.margin(), money, watch);
    for (int i = 0; handover != nullptr && i < count(outcome.plan); ++i) {
      const auto& [size, amount] = outcome.plan[i];
      handover->plan[{program.owners[size.owner].name, size.dimension}] = amount;
    }
    return outcome;
  } catch (const Unbounded&) {
    fail_unbounded(*study, program);
  }
}

Outcome run_evaluation(const std::shared_ptr<const Study>& study,
                       const std::filesystem::path& plan_file) {
  Watch watch(study->solver.time_limit_seconds);
  const DayProgram program = write_day(*study, choose_scale(*study));
  Warnings warnings;
  const Sizes sizes = read_plan(plan_file, *study, program, warnings);
  try {
    Workers workers(program, study->solver.threads);
    const Planner planner(*study, program, planning_days(*study), workers);
    const RuleModel* model = planner.rule_model();
    const auto saved = model != nullptr
                           ? read_rules(plan_file, *study, *model, planner.problem().days, warnings)
                           : std::nullopt;
    const Planned planned{{{.sizes = sizes}},
                          planner.worst_case(sizes, true),
                          planner.rules(sizes, solve_options(*study, watch))};
    Outcome outcome = assess(study, planner, workers, planned);
    if (planned.rules) report_rules(outcome, *model, sizes, *planned.rules, saved);
    outcome.status = Status::evaluated;
    outcome.broken_limits = broken_limits(outcome, program.ties);
    outcome.warnings.insert(outcome.warnings.end(), warnings.begin(), warnings.end());
    outcome.seconds = watch.seconds();
    return outcome;
  } catch (const Unbounded&) {
    fail_unbounded(*study, program);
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
  // n even tangents miss a parabola by at most 1 / (2 n)^2 of its height.
  const int tangents = static_cast<int>(std::ceil(1 / std::sqrt(std::max(study.solver.gap, 1e-6))));
  const double money = money_a_year(study, own_units);
  lp::Program form = named_extensive_form(planner.problem(), money, tangents);
  form.offset += money * planner.margin();
  lp::Solver solver(lp::Workload::one_large);
  solver.load(form);
  AtomicFiles files;
  files.write_through(file, ".mps", "ENDATA\n",
                      [&](const std::filesystem::path& draft) { solver.write(draft); });
  files.commit();
}

}  // namespace firmgrid
