#include "api/carry_advice.hpp"

#include <algorithm>

#include "api/runs.hpp"
#include "report/text_table.hpp"

namespace firmgrid {
namespace {

constexpr double clear_saving = 0.02;
constexpr double rough_gap = 5e-3;
// Signs, as shares of a year's cost.
constexpr double saving_in_time_order = 0.01;
constexpr double spent_on_storage = 0.1;

bool is_left_out(const Storage& storage) { return !storage.carry_over; }

/// Whether it has, or could cheaply get, energy for more than a day.
bool may_outlast_a_day(const Storage& storage, double period_hours) {
  if (storage.hours) return *storage.hours > period_hours;
  double power_cost = 0;
  for (const std::optional<Build>& build : {storage.build_power, storage.build_charge_power})
    power_cost += build ? build->annual_cost : 0;
  return storage.energy > period_hours * storage.power ||
         (storage.build_energy &&
          (power_cost == 0 || power_cost > period_hours * storage.build_energy->annual_cost));
}

bool may_gain(const Outcome& outcome) {
  const Study& study = *outcome.study;
  if (!outcome.evidence || !outcome.evidence->time_order) return false;
  const double total = std::abs(outcome.cost.total());
  const Evidence& evidence = *outcome.evidence;
  double spent = outcome.totals.training.lost_load_cost;
  for (const BuiltSize& built : outcome.plan) {
    if (outcome.owners[built.size.owner].kind == AssetKind::storage)
      spent += built.amount * built.size.terms.annual_cost;
  }
  return spent > spent_on_storage * total ||
         evidence.totals.operating_cost - evidence.time_order->operating_cost >
             saving_in_time_order * total ||
         std::ranges::any_of(study.storages, [&](const Storage& storage) {
           return may_outlast_a_day(storage, study.history.period_hours());
         });
}

bool is_plain_mean(const MethodPointer& method) {
  const MethodTraits traits = method->traits();
  return traits.plans_for_mean && !traits.merges_days && traits.guarantee == Guarantee::optimum;
}

}  // namespace

void advise_on_carry_over(Outcome& outcome, const RunOptions& options) {
  const Study& study = *outcome.study;
  const auto mean = std::ranges::find_if(study.method.all, is_plain_mean);
  if (study.format > 1 || std::ranges::none_of(study.storages, is_left_out) ||
      count(study.train) < 2 || !study.history.weights.empty() || mean == study.method.all.end() ||
      !may_gain(outcome))
    return;
  const auto rough_plan = [&](bool carried) {
    auto other = std::make_shared<Study>(study);
    other->method.chosen = *mean;
    other->checks.tighten = false;
    other->solver.gap = std::max(study.solver.gap, rough_gap);
    other->solver.strategy = Strategy::automatic;
    other->solver.time_limit_seconds -= outcome.record.seconds;
    for (Storage& storage : other->storages) storage.carry_over |= carried;
    return run_plan(other, {.interrupted = options.interrupted},
                    {nullptr, Depth::evaluated, false});
  };
  const bool is_own = is_plain_mean(study.method.chosen);
  try {
    const std::optional<double> alone =
        is_own ? outcome.cost.lower_bound : rough_plan(false).cost.lower_bound;
    const Outcome carried = rough_plan(true);
    const double saving = alone.value_or(-infinity) - carried.cost.objective;
    if (!carried.broken_limits.empty() || saving <= clear_saving * std::abs(alone.value_or(0)))
      return;
    outcome.warnings.push_back(located(
        std::ranges::find_if(study.storages, is_left_out)->origin,
        fmt::format("each day's storage ends as it began, and the plan and its bound are for that; "
                    "with carry_over = true, the default of format 2, a plan{} comes to {}, which "
                    "is {:.0f}% less",
                    is_own ? "" : " for the mean", figure(carried.cost.objective),
                    100 * saving / std::abs(alone.value_or(0)))));
  } catch (const std::runtime_error&) {
    // The plan stands without the advice.
  }
}

}  // namespace firmgrid
