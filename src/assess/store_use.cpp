#include "assess/store_use.hpp"

#include <algorithm>

namespace firmgrid {
namespace {

/// Of the mean demand. A store that moves more than this reaches from one week into the next.
constexpr double lasting_days = 3;

bool is_carried(const Study& study, const std::string& name) {
  const auto storage = std::ranges::find(study.storages, name, &Storage::name);
  if (storage != study.storages.end()) return storage->carry_over;
  const auto load = std::ranges::find(study.loads, name, &Load::name);
  return load != study.loads.end() && load->flexible.value_or(Flexibility()).carry_over;
}

double figure_for(LimitName name, const Energies& year) {
  if (name == LimitName::unserved_share) return year.unserved_share();
  return name == LimitName::renewable_share ? year.renewable_share() : year.emissions;
}

}  // namespace

const std::vector<DayRun>& trained_runs(const Outcome& outcome) {
  return outcome.reduction ? outcome.dispatch.training : outcome.dispatch.planning;
}

std::vector<StoreUse> store_uses(const Outcome& outcome) {
  const std::vector<DispatchColumn>& columns = outcome.dispatch.columns;
  const History& history = outcome.study->history;
  std::vector<StoreUse> uses;
  for (int c = 0; c < count(columns); ++c) {
    if (columns[c].dimension != Dimension::energy) continue;
    StoreUse use{columns[c].owner, is_carried(*outcome.study, columns[c].owner), c, infinity};
    const auto out = std::ranges::find_if(columns, [&](const DispatchColumn& column) {
      return column.owner == use.name &&
             (column.measure == "discharge" || column.measure == "used");
    });
    for (const DayRun& run : trained_runs(outcome)) {
      for (auto row = run.table.begin(); row != run.table.end(); row += count(columns)) {
        use.least_level = std::min(use.least_level, row[c]);
        use.most_level = std::max(use.most_level, row[c]);
        use.given += run.day.weight * hours_per_year / history.steps * row[out - columns.begin()];
      }
    }
    if (use.most_level > 0) uses.push_back(std::move(use));
  }
  return uses;
}

void warn_of_joined_gaps(Outcome& outcome) {
  const DaySet days = outcome.study->real_train();
  const int skipped = days.back() - days.front() + 1 - count(days);
  if (10 * skipped < count(days)) return;
  const double a_day = outcome.totals.training.energies.demand / 365;
  for (const StoreUse& use : store_uses(outcome)) {
    if (!use.carries_over || use.most_level - use.least_level <= lasting_days * a_day) continue;
    outcome.warnings.push_back(fmt::format(
        "\"{}\" holds {:.0f} days of demand, but the training days leave out {} days between them, "
        "and are joined as if they did not; its seasons are so too short, and it may be too small. "
        "Train on whole years",
        use.name, (use.most_level - use.least_level) / a_day, skipped));
  }
}

void check_limits_in_time_order(Outcome& outcome) {
  if (!outcome.evidence || !outcome.evidence->time_order) return;
  const Study& study = *outcome.study;
  const Evidence& evidence = *outcome.evidence;
  const TimeOrder& order = *evidence.time_order;
  Energies year;
  for (int d = 0; d < count(evidence.runs); ++d)
    year.add(evidence.runs[d].day.weight * study.history.days_per_year(), order.energies[d]);
  for (const LimitName name : quota_names) {
    const double limit = study.limits[name].value;
    const double sign = name == LimitName::renewable_share ? -1 : 1;
    const auto breaks = [&](const Energies& energies) {
      return sign * (figure_for(name, energies) - limit) > 1e-3 * limit + 1e-6;
    };
    if (!study.limits[name].is_set() || !breaks(year)) continue;
    const std::string text = fmt::format(
        "in time order, on the {} days, limits.{} = {:g} is not kept: it comes to {:.4g}",
        evidence.in_sample ? "training" : "test", name_of(name, limit_names), limit,
        figure_for(name, year));
    if (name != LimitName::unserved_share) {
      outcome.warnings.push_back(text + ", with an operator who runs for least cost");
    } else {
      (breaks(evidence.totals.energies) ? outcome.warnings : outcome.broken_limits).push_back(text);
    }
  }
  if (!study.may_shed() && order.unserved > 0 && evidence.totals.short_days == 0) {
    outcome.warnings.push_back(fmt::format(
        "in time order, on the {} days, {:.4g} {}h a year is shed, though the case allows none",
        evidence.in_sample ? "training" : "test", order.unserved, study.power_unit));
  }
}

}  // namespace firmgrid
