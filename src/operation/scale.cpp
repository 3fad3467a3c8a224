#include "operation/scale.hpp"

#include <algorithm>
#include <cmath>
#include <span>

namespace firmgrid {
namespace {

double power_of_two_near(double value) { return std::exp2(std::round(std::log2(value))); }

/// Figures this far from their neighbours are of another kind, such as a price that forbids.
constexpr double far_apart = 1e5;

/// The median of the figures that say something: neither zero nor infinite, nor far from the most.
std::optional<double> typical(std::vector<double> figures) {
  std::erase_if(figures, [](double figure) { return figure == 0 || std::isinf(figure); });
  if (figures.empty()) return std::nullopt;
  for (double& figure : figures) figure = std::abs(figure);
  std::ranges::sort(figures);
  std::span<const double> most;
  for (auto first = figures.begin(); first != figures.end();) {
    auto last = std::adjacent_find(first, figures.end(),
                                   [](double low, double high) { return high > far_apart * low; });
    if (last != figures.end()) ++last;
    if (last - first > std::ssize(most)) most = {first, last};
    first = last;
  }
  return most[most.size() / 2];
}

/// Of all days, unless those that are planned on stay far below it.
double peak_of(const Series& series, const Study& study) {
  double trained = 0;
  for (const int day : study.train) {
    const auto first =
        series.values.begin() + static_cast<std::ptrdiff_t>(day) * study.history.steps;
    trained = std::max(trained, *std::max_element(first, first + study.history.steps));
  }
  const double peak = std::ranges::max(series.values);
  return trained > 0 && peak > 100 * trained ? trained : peak;
}

double typical_power(const Study& study) {
  std::vector<double> peaks;
  for (const Series& series : study.history.series) peaks.push_back(peak_of(series, study));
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

double size_of(const Price& price, const Study& study) {
  return price.series == none ? price.constant
                              : typical(study.history.series[price.series].values).value_or(0);
}

/// Of the energy that can be made, bought, sold or cut.
std::vector<double> supply_prices(const Study& study, double power) {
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
    prices.push_back(size_of(generator.marginal_cost, study) + along_curve +
                     generator.quadratic_cost * output);
    add_build(generator.build);
  }
  for (const Renewable& renewable : study.renewables) add_build(renewable.build);
  for (const GridConnection& grid : study.grids) {
    prices.insert(prices.end(), {size_of(grid.buy_price, study), size_of(grid.sell_price, study)});
  }
  for (const DemandResponse& response : study.responses)
    prices.push_back(size_of(response.price, study));
  return prices;
}

/// Storage makes no energy, and lost load costs far more than the rest.
std::vector<double> other_prices(const Study& study) {
  std::vector<double> prices;
  for (const Storage& storage : study.storages) {
    if (storage.build_energy) prices.push_back(storage.build_energy->annual_cost / hours_per_year);
  }
  if (study.value_of_lost_load) prices.push_back(size_of(*study.value_of_lost_load, study) / 100);
  return prices;
}

/// The most that a unit of energy can earn or must cost, however large: no plan shuns either.
double dearest_inescapable(const Study& study, double power) {
  double most = 0;
  const auto earns = [&](const Price& price, double sign) {
    most = std::max(most, sign * price.constant);
    if (price.series == none) return;
    for (const double value : study.history.series[price.series].values)
      most = std::max(most, sign * value);
  };
  for (const Generator& generator : study.generators) {
    earns(generator.marginal_cost, -1);
    most = std::max(most, std::abs(generator.fixed_cost) / power);
  }
  for (const Renewable& renewable : study.renewables) earns(renewable.marginal_cost, -1);
  for (const GridConnection& grid : study.grids) {
    earns(grid.buy_price, -1);
    if (grid.export_limit > 0) earns(grid.sell_price, 1);
  }
  return most;
}

}  // namespace

Scale Scale::at_price(double price) const { return {power, power * power_of_two_near(price)}; }

Scale choose_scale(const Study& study) {
  const double power = power_of_two_near(typical_power(study));
  const double price =
      typical(supply_prices(study, power)).value_or(typical(other_prices(study)).value_or(1));
  return Scale{power}.at_price(std::max(price, dearest_inescapable(study, power) / far_apart));
}

double least_price(const Study& study, double power) {
  double least = infinity;
  for (const auto& prices : {supply_prices(study, power), other_prices(study)}) {
    for (const double price : prices) {
      if (price != 0) least = std::min(least, std::abs(price));
    }
  }
  return least;
}

}  // namespace firmgrid
