#include "methods/bayesian/size_space.hpp"

#include <algorithm>
#include <cmath>

namespace firmgrid {

SizeSpace::SizeSpace(const FirstStage& stage, const DayProgram& program)
    : stage_(stage), spare_(std::max(0.0, stage.budget - stage.capital(stage.range.lower))) {
  std::vector<double> capex = stage.capex;
  std::vector<bool> follows(capex.size());
  for (const auto& [power, energy, hours] : stage.ties) {
    if (stage.units[power] > 0 && stage.units[energy] > 0) {
      fail(program.sizes[energy].terms.origin,
           "under the bayesian method, give a unit to the power or to the energy of a storage with "
           "hours, not to both");
    }
    const bool energy_leads = stage.units[energy] > 0;
    follows[energy_leads ? power : energy] = true;
    capex[power] += stage.capex[energy] * hours;
    capex[energy] += stage.capex[power] / hours;
  }
  for (int i = 0; i < stage.decisions(); ++i) {
    Axis axis{i,
              std::min(stage.range.upper[i] - stage.range.lower[i],
                       capex[i] > 0 ? spare_ / capex[i] : infinity),
              stage.units[i], capex[i]};
    if (follows[i]) continue;
    if (std::isinf(axis.width)) {
      const Size& size = program.sizes[i];
      fail(size.terms.origin,
           "the bayesian method searches a range, so the {} of \"{}\" needs a max",
           name_of(size.dimension), program.owners[size.owner].name);
    }
    if (axis.unit > 0) axis.width = axis.unit * std::floor(axis.width / axis.unit + 1e-9);
    if (axis.width > 0) axes_.push_back(axis);
  }
}

Sizes SizeSpace::sizes_at(const bayes::Point& point) const {
  std::vector<double> added;
  double capital = 0;
  for (int a = 0; a < count(axes_); ++a) {
    const Axis& axis = axes_[a];
    added.push_back(axis.unit > 0 ? axis.unit * std::round(point[a] * axis.width / axis.unit)
                                  : point[a] * axis.width);
    capital += axis.capex * added.back();
  }
  const double share = capital > spare_ * (1 + 1e-12) ? spare_ / capital : 1;
  Sizes sizes = stage_.range.lower;
  for (int a = 0; a < count(axes_); ++a) {
    const Axis& axis = axes_[a];
    const double kept = axis.capex > 0 ? share * added[a] : added[a];
    sizes[axis.size] += axis.unit > 0 ? axis.unit * std::floor(kept / axis.unit + 1e-9) : kept;
  }
  stage_.follow_ties(sizes);
  return sizes;
}

bayes::Point SizeSpace::point_of(const Sizes& sizes) const {
  bayes::Point point;
  point.reserve(axes_.size());
  for (const Axis& axis : axes_)
    point.push_back(
        std::clamp((sizes[axis.size] - stage_.range.lower[axis.size]) / axis.width, 0.0, 1.0));
  return point;
}

bayes::Space SizeSpace::space() const {
  bayes::Space space{.dimensions = count(axes_),
                     .capacity = 1,
                     .settle = [this](bayes::Point& point) { point = point_of(sizes_at(point)); }};
  double most = 0;
  for (const Axis& axis : axes_) most += axis.capex * axis.width;
  for (int a = 0; most > spare_ && a < count(axes_); ++a)
    space.weights.push_back(axes_[a].capex * axes_[a].width / spare_);
  return space;
}

}  // namespace firmgrid
