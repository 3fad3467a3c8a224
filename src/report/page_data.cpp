#include "report/page_data.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "assess/store_use.hpp"
#include "assess/units.hpp"
#include "files/json_text.hpp"
#include "history/clock.hpp"
#include "report/page_words.hpp"
#include "report/summary.hpp"
#include "report/verdict.hpp"

namespace firmgrid {
namespace {

using json = nlohmann::ordered_json;

/// Beyond this many, the assets in the dispatch chart are summed by kind.
constexpr int most_chart_assets = 10;
constexpr int most_level_charts = 6;
/// Powers go into the page as whole numbers of this share of the peak demand, to keep it small.
constexpr double chart_resolution = 1e-4;

/// A series of the dispatch chart, as the sum of some columns of the table.
struct Layer {
  std::string name;
  std::string kind;
  std::string measure;
  std::vector<int> columns;
};

using DaySets = std::vector<std::pair<std::string, const std::vector<DayRun>*>>;

DaySets charted_days(const Outcome& outcome) {
  const bool own = outcome.evidence && outcome.evidence->in_sample;
  DaySets sets{{"test", &outcome.dispatch.test},
               {"training", own                 ? &outcome.evidence->runs
                            : outcome.reduction ? &outcome.dispatch.training
                                                : &outcome.dispatch.planning}};
  if (outcome.totals.stress) sets.emplace_back("stress", &outcome.totals.stress->runs);
  if (outcome.totals.stress_test)
    sets.emplace_back("stress test", &outcome.totals.stress_test->runs);
  return sets;
}

std::vector<double> column_peaks(const Outcome& outcome, const DaySets& sets) {
  std::vector<double> peaks(outcome.dispatch.columns.size());
  for (const auto& [set, runs] : sets) {
    for (const DayRun& run : *runs) {
      for (int i = 0; i < count(run.table); ++i)
        peaks[i % peaks.size()] = std::max(peaks[i % peaks.size()], std::abs(run.table[i]));
    }
  }
  return peaks;
}

std::vector<Layer> layers_of(const Outcome& outcome, const std::vector<double>& peaks) {
  std::map<std::string, std::string> kinds;
  for (const Owner& owner : outcome.owners) {
    if (owner.kind != AssetKind::load) kinds[owner.name] = name_of(owner.kind);
  }
  const auto shows = [&](int c) {
    const DispatchColumn& column = outcome.dispatch.columns[c];
    return !column.reactive && column.measure != "inflow" && column.measure != "spilled" &&
           (c == 0 || peaks[c] > chart_resolution * peaks[0]);
  };
  int outputs = 0;
  for (int c = 0; c < count(peaks); ++c)
    outputs += shows(c) && outcome.dispatch.columns[c].measure == "output" ? 1 : 0;
  std::vector<Layer> layers;
  for (int c = 0; c < count(peaks); ++c) {
    if (!shows(c)) continue;
    const DispatchColumn& column = outcome.dispatch.columns[c];
    Layer layer{column.owner, kinds[column.owner], column.measure};
    if (column.measure == "level") layer.kind = name_of(AssetKind::storage);
    if (column.measure != "output") {
      layer.name = layer.kind;
    } else {
      layer.name = outputs > most_chart_assets ? layer.kind : column.owner;
    }
    const auto same = std::ranges::find_if(layers, [&](const Layer& other) {
      return other.name == layer.name && other.measure == layer.measure;
    });
    (same == layers.end() ? layers.emplace_back(std::move(layer)) : *same).columns.push_back(c);
  }
  return layers;
}

json dispatch_json(const Outcome& outcome) {
  const History& history = outcome.study->history;
  const DaySets sets = charted_days(outcome);
  const std::vector<double> peaks = column_peaks(outcome, sets);
  const std::vector<Layer> layers = layers_of(outcome, peaks);
  const double grain =
      chart_resolution * std::max(peaks[0] > 0 ? peaks[0] : std::ranges::max(peaks), 1e-300);
  json dispatch{{"grain", grain}, {"stepHours", history.step_hours()}, {"days", json::array()}};
  for (const Layer& layer : layers)
    dispatch["layers"].push_back(
        {{"name", layer.name}, {"kind", layer.kind}, {"measure", layer.measure}});
  for (const auto& [set, runs] : sets) {
    for (const DayRun& run : *runs) {
      json values = json::array();
      for (const Layer& layer : layers) {
        std::vector<std::int64_t> row;
        for (int step = 0; step < history.steps; ++step) {
          double sum = 0;
          for (const int c : layer.columns) sum += run.table[step * peaks.size() + c];
          row.push_back(std::llround(sum / grain));
        }
        values.push_back(row);
      }
      dispatch["days"].push_back({{"set", set},
                                  {"label", label(history, run.day)},
                                  {"day", run.day.day + 1},
                                  {"date", step_stamp(history, run.day.day, 0).substr(0, 10)},
                                  {"cost", run.cost},
                                  {"shed", run.shed_energy},
                                  {"values", std::move(values)}});
    }
  }
  return dispatch;
}

/// Each store's least and most level on each training day and each test day.
json levels_json(const Outcome& outcome) {
  const History& history = outcome.study->history;
  const int width = count(outcome.dispatch.columns);
  std::vector<StoreUse> uses = store_uses(outcome);
  std::ranges::stable_sort(uses, std::greater(), &StoreUse::most_level);
  json stores = json::array();
  for (const StoreUse& use : std::span(uses).first(std::min(count(uses), most_level_charts))) {
    json& store = stores.emplace_back(json{{"name", use.name}, {"carries", use.carries_over}});
    for (const auto& [set, runs] : {std::pair("training", &trained_runs(outcome)),
                                    std::pair("test", &outcome.dispatch.test)}) {
      json& days = store[set] = json::array();
      for (const DayRun& run : *runs) {
        if (run.day.day == none || history.is_generated(run.day.day)) continue;
        double least = infinity;
        double most = 0;
        for (int step = 0; step < history.steps; ++step) {
          least = std::min(least, run.table[step * width + use.column]);
          most = std::max(most, run.table[step * width + use.column]);
        }
        const auto share = [&](double level) {
          return std::llround(1000 * level / use.most_level);
        };
        days.push_back({run.day.day + 1, share(least), share(most)});
      }
    }
    store["grain"] = use.most_level / 1000;
  }
  return {{"stores", stores}, {"others", count(uses) - count(stores)}};
}

json build_json(const Outcome& outcome) {
  json sizes = json::array();
  for (const auto& [size, amount] : outcome.plan) {
    if (amount == 0) continue;
    const Owner& owner = outcome.owners[size.owner];
    sizes.push_back({{"name", owner.name},
                     {"kind", name_of(owner.kind)},
                     {"bus", owner.bus},
                     {"amount", amount},
                     {"existing", size.existing},
                     {"unit", unit_of(*outcome.study, size.dimension) +
                                  (size.dimension == Dimension::charge_power ? ", charging" : "")},
                     {"capital", size.terms.capex * amount},
                     {"yearly", size.terms.annual_cost * amount}});
  }
  return sizes;
}

json network_json(const Outcome& outcome) {
  const Network& network = outcome.study->network;
  const AcCheck* ac = outcome.evidence && outcome.evidence->ac ? &*outcome.evidence->ac : nullptr;
  const double solved = ac != nullptr ? ac->hours(&AcStep::converged) / ac->step_hours : 0;
  json drawn{{"slack", network.slack}, {"lines", json::array()}};
  for (int b = 0; b < count(network.buses); ++b) {
    const Bus& bus = network.buses[b];
    json& entry = drawn["buses"].emplace_back(
        json{{"name", bus.name}, {"vMin", bus.v_min}, {"vMax", bus.v_max}});
    if (solved > 0)
      entry.update({{"lowest", ac->buses[b].lowest},
                    {"mean", ac->buses[b].sum / solved},
                    {"highest", ac->buses[b].highest}});
  }
  for (int l = 0; l < count(network.lines); ++l) {
    const Line& line = network.lines[l];
    drawn["lines"].push_back(
        {{"name", line.name},
         {"from", line.from},
         {"to", line.to},
         {"overloaded", solved > 0 && ac->peak_flows[l] > ac->ratings[l] * (1 + 1e-6)}});
  }
  return drawn;
}

json in_order_json(const Evidence& evidence) {
  if (!evidence.time_order) return nullptr;
  const TimeOrder& order = *evidence.time_order;
  const int steps = count(order.shed) / count(evidence.runs);
  json days = json::array();
  for (int d = 0; d < count(evidence.runs); ++d) {
    double shed = 0;
    double least = infinity;
    double most = 0;
    for (int t = d * steps; t < (d + 1) * steps; ++t) {
      double stored = 0;
      for (const std::vector<double>& levels : order.levels) stored += levels[t];
      shed += order.shed[t] * order.step_hours;
      least = std::min(least, stored);
      most = std::max(most, stored);
    }
    days.push_back({{"shed", shed}, {"least", least}, {"most", most}});
  }
  json survival = json::array();
  for (int hours = 1; evidence.outage && hours <= evidence.outage->horizon_hours; ++hours)
    survival.push_back(evidence.outage->share_surviving(hours));
  return {{"days", days}, {"survival", survival}};
}

}  // namespace

json page_data(const Outcome& outcome) {
  json data{{"method", method_in_words(outcome)},
            {"answer", plain_answer(outcome)},
            {"judgedOn", judged_on(outcome)},
            {"money", figure_rows(outcome)},
            {"build", build_json(outcome)},
            {"network", network_json(outcome)},
            {"dispatch", dispatch_json(outcome)},
            {"levels", levels_json(outcome)},
            {"ac", ac_sentences(outcome)},
            {"tightening", tightening_sentences(outcome)},
            {"timeOrder", time_order_sentences(outcome)},
            {"outage", outage_sentences(outcome)},
            {"inOrder", outcome.evidence ? in_order_json(*outcome.evidence) : json()},
            {"assumptions", assumptions(outcome)},
            {"warnings", outcome.warnings},
            {"summary", summary_text(outcome)},
            {"costs", json::array()},
            {"convergence", json::array()}};
  for (const AssetCost& cost : outcome.cost.by_asset)
    data["costs"].push_back(
        {{"name", cost.name}, {"investment", cost.investment}, {"operating", cost.operating}});
  data["costs"].push_back({{"name", outcome.findings.premium_name},
                           {"investment", 0},
                           {"operating", outcome.cost.risk_premium}});
  data.update(outcome.findings.page);
  for (const Progress& now : outcome.record.convergence) {
    if (now.days == now.all_days)
      data["convergence"].push_back(
          {{"seconds", now.seconds}, {"lower", now.lower_bound}, {"best", now.best}});
  }
  return data;
}

}  // namespace firmgrid
