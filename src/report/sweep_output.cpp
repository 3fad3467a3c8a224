#include "report/sweep_output.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "assess/units.hpp"
#include "base/text.hpp"
#include "files/csv_writer.hpp"
#include "files/json_text.hpp"
#include "report/page.hpp"
#include "report/text_table.hpp"
#include "report/verdict.hpp"
#include "results/result_files.hpp"

namespace firmgrid {
namespace {

using NamedFigures = std::vector<std::pair<std::string, double>>;

std::string status_of(const SweepPoint& point) {
  return std::string(point.outcome ? status_name(point.outcome->status) : "infeasible");
}

/// Those that the point has, without its plan.
NamedFigures figures_of(const SweepPoint& point) {
  if (!point.outcome) return {};
  const Outcome& outcome = *point.outcome;
  NamedFigures figures{{"objective", outcome.cost.objective},
                       {"investment_cost", outcome.cost.investment},
                       {"capital_cost", outcome.cost.capital},
                       {"operating_cost", outcome.cost.operating}};
  if (outcome.cost.lower_bound) figures.emplace_back("lower_bound", *outcome.cost.lower_bound);
  if (outcome.cost.gap) figures.emplace_back("gap", *outcome.cost.gap);
  if (outcome.reduction) figures.emplace_back("reduction_error", outcome.reduction->error);
  if (outcome.totals.test) {
    figures.insert(figures.end(), {{"test_operating_cost", outcome.totals.test->operating_cost},
                                   {"test_shed", outcome.totals.test->shed},
                                   {"test_short_days", outcome.totals.test->short_days}});
  }
  if (outcome.totals.stress_test)
    figures.emplace_back("stress_test_shed_per_day", outcome.totals.stress_test->mean_shed);
  figures.emplace_back("seconds", outcome.record.seconds);
  return figures;
}

std::string sweep_csv(const SweepTable& table) {
  std::vector<NamedFigures> rows;
  std::vector<std::string> columns;
  for (const SweepPoint& point : table.points) {
    NamedFigures& row = rows.emplace_back(figures_of(point));
    for (int i = 0; point.outcome && i < count(point.outcome->plan); ++i) {
      const auto& [size, amount] = point.outcome->plan[i];
      row.emplace_back(fmt::format("{} [{}]", point.outcome->owners[size.owner].name,
                                   unit_of(*point.outcome->study, size.dimension)),
                       amount);
    }
    for (const auto& [name, value] : row) {
      if (std::ranges::count(columns, name) == 0) columns.push_back(name);
    }
  }
  CsvWriter csv;
  for (const std::string& key : table.keys) csv << key;
  csv << "status";
  for (const std::string& column : columns) csv << column;
  csv.end_row();
  for (int p = 0; p < count(rows); ++p) {
    for (const std::string& value : table.points[p].values) {
      const auto number = parse_number(value);
      number ? csv << *number : csv << value;
    }
    csv << status_of(table.points[p]);
    for (const std::string& column : columns) {
      const auto cell = std::ranges::find(rows[p], column, &NamedFigures::value_type::first);
      cell == rows[p].end() ? csv << "" : csv << cell->second;
    }
    csv.end_row();
  }
  return csv.content();
}

std::string frontier_text(const SweepTable& table) {
  const auto any = [&](auto member) {
    return std::ranges::any_of(table.points,
                               [&](auto& p) { return p.outcome && p.outcome->totals.*member; });
  };
  const bool tested = any(&PlanTotals::test);
  std::vector<TextRow> rows{
      {"capital cost", "operating cost", "total a year", tested ? "operating, tested" : "",
       any(&PlanTotals::stress_test) ? "stress-test shed" : "", "gap", "", "build"}};
  const auto cheapest = std::ranges::min_element(
      table.points, {}, [](auto& p) { return p.outcome ? p.outcome->cost.total() : infinity; });
  for (const SweepPoint& point : table.points) {
    if (!point.outcome) continue;
    const Outcome& outcome = *point.outcome;
    const bool complete = outcome.status == Status::optimal || outcome.status == Status::heuristic;
    rows.push_back({figure(outcome.cost.capital), figure(outcome.cost.operating),
                    figure(outcome.cost.total()),
                    outcome.totals.test ? figure(outcome.totals.test->operating_cost) : "",
                    outcome.totals.stress_test ? figure(outcome.totals.stress_test->mean_shed) : "",
                    percent(outcome.cost.gap.value_or(infinity)),
                    !complete              ? status_of(point)
                    : &point == &*cheapest ? "*"
                                           : "",
                    built_in_words(outcome)});
  }
  return text_table(rows, "rrrrrrll") + "  * The least total. Operating costs are for a year, " +
         (tested ? "in sample unless tested.\n" : "in sample; --test adds the test days.\n");
}

const Study& any_study(const SweepTable& table) {
  static const Study unknown;
  for (const SweepPoint& point : table.points) {
    if (point.outcome) return *point.outcome->study;
  }
  return unknown;
}

}  // namespace

std::string sweep_text(const SweepTable& table) {
  if (table.is_frontier) return frontier_text(table);
  const bool tested = std::ranges::any_of(
      table.points, [](auto& p) { return p.outcome && p.outcome->totals.test; });
  std::vector<TextRow> rows{table.keys};
  rows[0].insert(rows[0].end(),
                 {"status", "gap", "cost a year", tested ? "on test days" : "", "build"});
  for (const SweepPoint& point : table.points) {
    TextRow& row = rows.emplace_back(point.values);
    row.push_back(status_of(point));
    if (!point.outcome) continue;
    const Outcome& outcome = *point.outcome;
    row.insert(
        row.end(),
        {percent(outcome.cost.gap.value_or(infinity)), figure(outcome.cost.total()),
         outcome.totals.test ? figure(outcome.cost.investment + outcome.totals.test->operating_cost)
                             : "",
         built_in_words(outcome)});
  }
  return text_table(rows, std::string(table.keys.size(), 'l') + "lrrrl");
}

std::string sweep_json(const SweepTable& table) {
  using json = nlohmann::ordered_json;
  json points = json::array();
  for (const SweepPoint& point : table.points) {
    json entry{{"values", point.values}, {"status", status_of(point)}};
    for (const auto& [name, value] : figures_of(point)) entry[name] = value;
    for (int i = 0; point.outcome && i < count(point.outcome->plan); ++i) {
      const auto& [size, amount] = point.outcome->plan[i];
      entry["plan"][point.outcome->owners[size.owner].name][name_of(size.dimension)] = amount;
    }
    points.push_back(std::move(entry));
  }
  const json document{
      {"format", 1}, {"keys", table.keys}, {"points", points}, {"warnings", table.warnings}};
  return json_text(document);
}

ResultFiles sweep_files(const SweepTable& table) {
  const std::string stem = table.is_frontier ? "frontier" : "sweep";
  const auto page = [stem, &table] {
    return table_page(stem, any_study(table), sweep_json(table), sweep_text(table));
  };
  return {table.is_frontier ? ResultKind::frontier : ResultKind::sweep,
          {{stem + ".csv", [&] { return sweep_csv(table); }},
           {"report.html", page},
           {stem + ".json", [&] { return sweep_json(table); }}}};
}

}  // namespace firmgrid
