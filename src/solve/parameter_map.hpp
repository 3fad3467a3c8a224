#pragma once

#include "day/cut.hpp"
#include "lp/program.hpp"
#include "operation/affine.hpp"

namespace firmgrid {

/// What the master chooses: the sizes, then every instance of each link, then a method's own.
using Decisions = std::vector<double>;

/// A day's parameters as sparse sums of the decisions.
class ParameterMap {
 public:
  static ParameterMap identity(int parameters);

  /// Appends a parameter. An entry's column is a decision.
  void add(std::span<const lp::Entry> sum);

  [[nodiscard]] int parameters() const { return count(starts_) - 1; }
  [[nodiscard]] Parameters at(std::span<const double> decisions) const;
  /// Adds `weight` times a cut in the parameters to `sum`, which is one in all the decisions.
  void pull_back(double weight, const Cut& cut, Cut& sum) const;
  /// Likewise, but appends entries.
  void pull_back(const Cut& cut, lp::Expression& sum) const;
  /// An expression in the parameters, as one in the decisions.
  [[nodiscard]] lp::Expression pull_back(const lp::Expression& expression) const;
  /// Likewise a figure of the day, at these inputs.
  [[nodiscard]] lp::Expression pull_back(const Affine& figure, const Inputs& inputs) const;

  bool operator==(const ParameterMap& other) const = default;

 private:
  [[nodiscard]] std::span<const lp::Entry> sum_for(int parameter) const {
    return std::span(entries_).subspan(starts_[parameter],
                                       starts_[parameter + 1] - starts_[parameter]);
  }
  void add_to(lp::Expression& expression, int parameter, double factor) const;

  std::vector<int> starts_{0};
  std::vector<lp::Entry> entries_;
};

}  // namespace firmgrid
