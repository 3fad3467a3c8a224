#include "operation/ceiling.hpp"

#include <algorithm>
#include <cmath>
#include <set>

namespace firmgrid {
namespace {

/// A capital cost is about this many annual ones.
constexpr double years_of_capital = 10;

class Ceiling {
 public:
  Ceiling(Study& study, const Scale& scale, double ceiling)
      : study_(study), ceiling_(ceiling * scale.price()), most_unit_(ceiling * scale.power) {
    for (const Load& load : study.loads) profiles_.insert(load.profile);
    for (const Renewable& plant : study.renewables) profiles_.insert(plant.profile);
    for (const DemandResponse& response : study.responses) profiles_.insert(response.profile);
  }

  /// `times` the ceiling is the most that the figure may be. If negative, it is the least.
  void lower(double& figure, double times = 1) {
    if (figure / times <= ceiling_) return;
    figure = times * ceiling_;
    lowered = true;
  }

  void lower(Price& price, double times = 1) {
    lower(price.constant, times);
    if (price.series == none || profiles_.contains(price.series)) return;
    for (double& value : study_.history.series[price.series].values) lower(value, times);
  }

  void lower(std::optional<Build>& build) {
    if (!build) return;
    lower(build->annual_cost, hours_per_year);
    if (study_.objective == Objective::investment)
      lower(build->capex, years_of_capital * hours_per_year);
    if (build->unit <= most_unit_) return;
    build->unit /= std::ceil(build->unit / most_unit_);
    lowered = true;
  }

  /// Its first piece also runs back to no output, where a gentler slope would cost more.
  void lower(std::vector<CurvePoint>& curve) {
    for (int i = !curve.empty() && curve[0].power > 0 ? 2 : 1; i < count(curve); ++i) {
      const double first =
          (curve[1].cost_per_hour - curve[0].cost_per_hour) / (curve[1].power - curve[0].power);
      const double slope = curve[0].power > 0 ? std::max(ceiling_, first) : ceiling_;
      const double most =
          curve[i - 1].cost_per_hour + slope * (curve[i].power - curve[i - 1].power);
      lowered |= curve[i].cost_per_hour > most;
      curve[i].cost_per_hour = std::min(curve[i].cost_per_hour, most);
    }
  }

  bool lowered = false;

 private:
  Study& study_;
  double ceiling_;
  double most_unit_;
  std::set<int> profiles_;
};

}  // namespace

std::optional<Study> under_ceiling(const Study& study, const Scale& scale, double ceiling) {
  Study capped = study;
  Ceiling cap(capped, scale, ceiling);
  double cleanest = infinity;
  const auto emits = [&](double rate) {
    cleanest = rate > 0 ? std::min(cleanest, rate) : cleanest;
  };
  if (capped.value_of_lost_load) cap.lower(*capped.value_of_lost_load);
  for (Generator& generator : capped.generators) {
    cap.lower(generator.build);
    cap.lower(generator.marginal_cost);
    cap.lower(generator.quadratic_cost, 1 / scale.power);
    cap.lower(generator.cost_curve);
    emits(generator.emission_rate);
  }
  for (Renewable& plant : capped.renewables) {
    cap.lower(plant.build);
    cap.lower(plant.marginal_cost);
    cap.lower(plant.curtailment_cost);
  }
  for (Storage& storage : capped.storages) {
    cap.lower(storage.build_power);
    cap.lower(storage.build_energy);
    cap.lower(storage.throughput_cost);
  }
  for (GridConnection& grid : capped.grids) {
    cap.lower(grid.buy_price);
    cap.lower(grid.sell_price, -1);
    emits(grid.emission_rate);
  }
  for (DemandResponse& response : capped.responses) cap.lower(response.price);
  for (Line& line : capped.network.lines) cap.lower(line.build);
  if (cleanest < infinity) cap.lower(capped.emission_price, 1 / cleanest);
  return cap.lowered ? std::optional(std::move(capped)) : std::nullopt;
}

}  // namespace firmgrid
