// The part of the first stage that joins days: its links, their rows, and their way to each day.
#include <algorithm>
#include <array>
#include <set>

#include "solve/first_stage.hpp"

namespace firmgrid {
namespace {

int period_of(const Calendar& calendar, Recurrence every) {
  if (every == Recurrence::year) return calendar.year;
  return every == Recurrence::month ? calendar.month : calendar.day;
}

/// For each day of the calendar, the one among `days` that stands for it.
std::vector<const Scenario*> sequence_of(const Scenarios& days) {
  std::vector<const Scenario*> sequence;
  for (const Scenario& day : days) {
    for (const int position :
         day.stands_for.empty() ? std::vector{day.calendar.day} : day.stands_for) {
      sequence.resize(std::max(count(sequence), position + 1));
      sequence[position] = &day;
    }
  }
  return sequence;
}

}  // namespace

FirstStage FirstStage::relinked(const DayProgram& program, const Scenarios& days) const {
  FirstStage stage = *this;
  for (auto* figures :
       {&stage.costs, &stage.units, &stage.capex, &stage.range.lower, &stage.range.upper})
    figures->resize(sizes_);
  stage.rows.resize(ties.size());
  stage.links_.clear();
  stage.join(program, days);
  return stage;
}

void FirstStage::join(const DayProgram& program, const Scenarios& days) {
  parameters_ = program.parameters;
  add_links(program, days);
  add_requirements(program, days);
  for (const Carry& carry : program.carries) {
    if (carry.height != none) add_sequence(carry, days);
  }
}

void FirstStage::add_links(const DayProgram& program, const Scenarios& days) {
  for (const Link& link : program.links) {
    const int first = decisions();
    for (const Scenario& day : days) {
      const int instance = first + period_of(day.calendar, link.every);
      while (decisions() <= instance) append(0, link.lower, link.upper);
      costs[instance] += link_weight_ * day.weight * link.cost;
    }
    links_.push_back({link.every, first, decisions()});
  }
}

/// Days that share their decisions, as those of a month do, share a row.
void FirstStage::add_requirements(const DayProgram& program, const Scenarios& days) {
  for (const auto& [figure, lower, upper, on_mean] : program.requirements) {
    if (on_mean) {
      // As a sum, so that the solver's tolerance is that of one day.
      lp::Expression sum;
      for (const Scenario& day : days)
        sum.add(count(days) * day.weight, map_for(day).pull_back(figure, {}));
      rows.push_back(
          {sum.entries, count(days) * lower - sum.constant, count(days) * upper - sum.constant});
      continue;
    }
    std::set<std::vector<int>> written;
    for (const Scenario& day : days) {
      const lp::Expression row = map_for(day).pull_back(figure, {});
      std::vector<int> columns(row.entries.size());
      std::ranges::transform(row.entries, columns.begin(), &lp::Entry::column);
      if (written.insert(columns).second)
        rows.push_back({row.entries, lower - row.constant, upper - row.constant});
    }
  }
}

int FirstStage::decision_for(const Parameter& parameter, const Calendar& calendar) const {
  if (parameter.source == Parameter::Source::size) return parameter.index;
  const Instances& link = links_[parameter.index];
  const int own = period_of(calendar, link.every);
  if (parameter.source == Parameter::Source::link) return link.first + own;
  return link.first +
         (link.every == Recurrence::day ? calendar.successor : (own + 1) % (link.end - link.first));
}

ParameterMap FirstStage::map_for(const Scenario& day) const {
  ParameterMap map;
  for (const Parameter& parameter : parameters_)
    map.add(std::array{lp::Entry{decision_for(parameter, day.calendar), 1}});
  return map;
}

ParameterMap FirstStage::column_map_for(const Scenario& day) const {
  ParameterMap map;
  for (const Parameter& parameter : parameters_) {
    const int decision = decision_for(parameter, day.calendar);
    map.add(std::array{lp::Entry{decision, column_unit(decision)}});
  }
  return map;
}

/// Each real day runs its representative on top of a base level b (after Kotzur et al., 2018):
///
///     b(next day) + start(next day) = kept * b + end,        b + height <= room.
void FirstStage::add_sequence(const Carry& carry, const Scenarios& days) {
  const std::vector<const Scenario*> sequence = sequence_of(days);
  const int first = decisions();
  for (int d = 0; d < count(sequence); ++d) append(0, 0, infinity);
  links_.push_back({Recurrence::day, first, decisions()});
  for (int d = 0; d < count(sequence); ++d) {
    const int next = (d + 1) % count(sequence);
    const Calendar& own = sequence[d]->calendar;
    rows.push_back({{{first + next, 1},
                     {decision_for(carry.start, sequence[next]->calendar), 1},
                     {first + d, -carry.kept},
                     {decision_for(carry.end, own), -1}},
                    0,
                    0});
    lp::Expression top{{{first + d, 1}, {decision_for(carry.height, own), 1}}};
    top.add(-1, map_for(*sequence[d]).pull_back(carry.room, {}));
    rows.push_back({top.entries, -infinity, -top.constant});
  }
}

void FirstStage::fit_links(Decisions& point) const {
  const auto is_in_link = [&](const lp::Entry& entry) { return is_link(entry.column); };
  for (const Row& row : rows) {
    if (std::ranges::count_if(row.entries, is_in_link) != 1) continue;
    const auto& [link, weight] = *std::ranges::find_if(row.entries, is_in_link);
    double excess = -row.upper;
    for (const lp::Entry& entry : row.entries) excess += entry.value * point[entry.column];
    if (excess > 0 && weight > 0)
      point[link] = std::max(range.lower[link], point[link] - excess / weight);
  }
}

}  // namespace firmgrid
