#include <algorithm>
#include <cmath>

#include "operation/day_program.hpp"

namespace firmgrid {
namespace {

double power_of_two_near(double value) { return std::exp2(std::round(std::log2(value))); }

/// The median of the figures that say something: neither zero nor infinite.
std::optional<double> typical(std::vector<double> figures) {
  std::erase_if(figures, [](double figure) { return figure == 0 || std::isinf(figure); });
  if (figures.empty()) return std::nullopt;
  for (double& figure : figures) figure = std::abs(figure);
  std::ranges::sort(figures);
  return figures[figures.size() / 2];
}

double typical_power(const Study& study) {
  std::vector<double> peaks;
  for (const Series& series : study.history.series)
    peaks.push_back(std::ranges::max(series.values));
  double demand = 0;
  for (const Load& load : study.loads) {
    demand += std::abs(load.power) * (load.profile == none ? 1 : peaks[load.profile]);
  }
  if (demand > 0) return demand;
  std::vector<double> sizes;
  const auto add = [&](double existing, const std::optional<Build>& build) {
    sizes.insert(sizes.end(), {existing, build ? build->max : 0});
  };
  for (const Generator& generator : study.generators) add(generator.capacity, generator.build);
  for (const Renewable& renewable : study.renewables) add(renewable.capacity, renewable.build);
  for (const Storage& storage : study.storages) add(storage.power, storage.build_power);
  for (const GridConnection& grid : study.grids) add(grid.export_limit, std::nullopt);
  return typical(sizes).value_or(1);
}

/// Of energy. The price of lost load is far above the rest, so it counts only if it is alone.
double typical_price(const Study& study, double power) {
  const auto size_of = [&](const Price& price) {
    return price.series == none ? price.constant
                                : typical(study.history.series[price.series].values).value_or(0);
  };
  std::vector<double> prices;
  const auto add_build = [&](const std::optional<Build>& build) {
    if (build) prices.push_back(build->annual_cost / hours_per_year);
  };
  for (const Generator& generator : study.generators) {
    const std::vector<CurvePoint>& curve = generator.cost_curve;
    const double along_curve = curve.empty()
                                   ? 0
                                   : (curve.back().cost_per_hour - curve[0].cost_per_hour) /
                                         (curve.back().power - curve[0].power);
    const double output = generator.capacity > 0 ? std::min(generator.capacity, power) : power;
    prices.push_back(size_of(generator.marginal_cost) + along_curve +
                     generator.quadratic_cost * output);
    add_build(generator.build);
  }
  for (const Renewable& renewable : study.renewables) add_build(renewable.build);
  for (const GridConnection& grid : study.grids) {
    prices.insert(prices.end(), {size_of(grid.buy_price), size_of(grid.sell_price)});
  }
  for (const DemandResponse& response : study.responses) prices.push_back(size_of(response.price));
  if (const auto price = typical(prices)) return *price;
  for (const Storage& storage : study.storages) add_build(storage.build_energy);
  if (study.value_of_lost_load) prices.push_back(size_of(*study.value_of_lost_load) / 100);
  return typical(prices).value_or(1);
}

}  // namespace

Scale choose_scale(const Study& study) {
  const double power = power_of_two_near(typical_power(study));
  return {power, power * power_of_two_near(typical_price(study, power))};
}

}  // namespace firmgrid
