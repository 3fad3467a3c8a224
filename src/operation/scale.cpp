#include "operation/scale.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "operation/assets/asset_type.hpp"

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
  return typical(ScaleSurvey(study, 1).sizes).value_or(1);
}

}  // namespace

ScaleSurvey::ScaleSurvey(const Study& case_study, double typical_power)
    : study(case_study), power(typical_power) {
  for (const AssetType* type : asset_types()) type->survey_all(*this);
  if (study.value_of_lost_load) add_lost_load(*study.value_of_lost_load);
}

double ScaleSurvey::size_of(const Price& price) const {
  return price.series == none ? price.constant
                              : typical(study.history.series[price.series].values).value_or(0);
}

void ScaleSurvey::add_size(double existing, const std::optional<Build>& build) {
  sizes.insert(sizes.end(), {existing, build ? build->max : 0});
}

void ScaleSurvey::add_supply(const std::optional<Build>& build) {
  if (build) supply_prices.push_back(build->annual_cost / hours_per_year);
}

void ScaleSurvey::add_earning(const Price& price, double sign) {
  dearest_inescapable = std::max(dearest_inescapable, sign * price.constant);
  if (price.series == none) return;
  for (const double value : study.history.series[price.series].values)
    dearest_inescapable = std::max(dearest_inescapable, sign * value);
}

Scale Scale::at_price(double price) const {
  return {power, power * power_of_two_near(price), link_penalty};
}

Scale choose_scale(const Study& study) {
  const double power = power_of_two_near(typical_power(study));
  const ScaleSurvey survey(study, power);
  const double price =
      typical(survey.supply_prices).value_or(typical(survey.other_prices).value_or(1));
  return Scale{power}.at_price(std::max(price, survey.dearest_inescapable / far_apart));
}

double least_price(const Study& study, double power) {
  const ScaleSurvey survey(study, power);
  double least = infinity;
  for (const auto& prices : {survey.supply_prices, survey.other_prices}) {
    for (const double price : prices) {
      if (price != 0) least = std::min(least, std::abs(price));
    }
  }
  return least;
}

}  // namespace firmgrid
