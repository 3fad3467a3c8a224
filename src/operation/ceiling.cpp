#include "operation/ceiling.hpp"

#include <algorithm>
#include <cmath>

#include "operation/assets/asset_type.hpp"

namespace firmgrid {
namespace {

/// A capital cost is about this many annual ones.
constexpr double years_of_capital = 10;

}  // namespace

Ceiling::Ceiling(Study& study, const Scale& study_scale, double ceiling)
    : scale(study_scale),
      study_(study),
      ceiling_(ceiling * scale.price()),
      most_unit_(ceiling * scale.power) {
  for (const AssetOutline& asset : outlines_of(study)) profiles_.insert(asset.profile);
}

void Ceiling::lower(double& figure, double times) {
  if (figure / times <= ceiling_) return;
  figure = times * ceiling_;
  lowered = true;
}

void Ceiling::lower(Price& price, double times) {
  lower(price.constant, times);
  if (price.series == none || profiles_.contains(price.series)) return;
  for (double& value : study_.history.series[price.series].values) lower(value, times);
}

void Ceiling::lower(std::optional<Build>& build) {
  if (!build) return;
  lower(build->annual_cost, hours_per_year);
  if (study_.objective == Objective::investment)
    lower(build->capex, years_of_capital * hours_per_year);
  if (build->unit <= most_unit_) return;
  build->unit /= std::ceil(build->unit / most_unit_);
  lowered = true;
}

/// Its first piece also runs back to no output, where a gentler slope would cost more.
void Ceiling::lower(std::vector<CurvePoint>& curve) {
  for (int i = !curve.empty() && curve[0].power > 0 ? 2 : 1; i < count(curve); ++i) {
    const double first =
        (curve[1].cost_per_hour - curve[0].cost_per_hour) / (curve[1].power - curve[0].power);
    const double slope = curve[0].power > 0 ? std::max(ceiling_, first) : ceiling_;
    const double most = curve[i - 1].cost_per_hour + slope * (curve[i].power - curve[i - 1].power);
    lowered |= curve[i].cost_per_hour > most;
    curve[i].cost_per_hour = std::min(curve[i].cost_per_hour, most);
  }
}

std::optional<Study> under_ceiling(const Study& study, const Scale& scale, double ceiling) {
  Study capped = study;
  Ceiling cap(capped, scale, ceiling);
  double cleanest = infinity;
  for (const AssetOutline& asset : outlines_of(study)) {
    if (asset.emission_rate > 0) cleanest = std::min(cleanest, asset.emission_rate);
  }
  if (capped.value_of_lost_load) cap.lower(*capped.value_of_lost_load);
  for (const AssetType* type : asset_types()) type->lower_all(capped, cap);
  for (Line& line : capped.network.lines) cap.lower(line.build);
  if (cleanest < infinity) cap.lower(capped.emission_price, 1 / cleanest);
  return cap.lowered ? std::optional(std::move(capped)) : std::nullopt;
}

}  // namespace firmgrid
