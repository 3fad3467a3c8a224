#pragma once

#include <span>
#include <vector>

#include "base/basics.hpp"

namespace firmgrid {

/// What a plan builds, in the order of the program's `sizes`.
using Sizes = std::vector<double>;
/// What a day is given by the plan: its capacities, and the states at its two ends.
using Parameters = std::vector<double>;
/// One day's values of every series, at index series * steps + step.
using Inputs = std::vector<double>;

/// A figure that is affine in the parameters once the day's inputs are known: a constant, plus
/// terms that multiply at most one parameter by at most two inputs (a price and a profile).
class Affine {
 public:
  struct Term {
    double coefficient = 1;
    int parameter = none;
    int input = none;
    int second_input = none;

    /// The term's value per unit of its parameter.
    [[nodiscard]] double factor(std::span<const double> inputs) const {
      return coefficient * (input == none ? 1 : inputs[input]) *
             (second_input == none ? 1 : inputs[second_input]);
    }
  };

  Affine(double constant = 0) : constant_(constant) {}  // Implicit: a number is an Affine.
  explicit Affine(const Term& term) : terms_{term} {}

  [[nodiscard]] double constant() const { return constant_; }
  [[nodiscard]] const std::vector<Term>& terms() const { return terms_; }
  [[nodiscard]] bool is_zero() const { return constant_ == 0 && terms_.empty(); }

  [[nodiscard]] double at(std::span<const double> parameters,
                          std::span<const double> inputs) const {
    double sum = constant_;
    for (const Term& term : terms_) {
      sum += term.factor(inputs) * (term.parameter == none ? 1 : parameters[term.parameter]);
    }
    return sum;
  }

  /// Adds `weight` times the derivative by each parameter.
  void add_slopes(double weight, std::span<const double> inputs, std::span<double> slopes) const {
    for (const Term& term : terms_) {
      if (term.parameter != none) slopes[term.parameter] += weight * term.factor(inputs);
    }
  }

  /// Adds `weight` times the derivative by each input.
  void add_input_slopes(double weight, std::span<const double> parameters,
                        std::span<const double> inputs, std::span<double> slopes) const;

  /// The same figure of other inputs.
  template <class Renumber>
  [[nodiscard]] Affine with_inputs(Renumber renumber) const {
    Affine moved = *this;
    for (Term& term : moved.terms_) {
      for (int* input : {&term.input, &term.second_input}) {
        if (*input != none) *input = renumber(*input);
      }
    }
    return moved;
  }

  friend Affine operator+(Affine left, const Affine& right);
  friend Affine operator*(const Affine& left, const Affine& right);
  friend Affine operator-(const Affine& value) { return -1.0 * value; }
  friend Affine operator-(const Affine& left, const Affine& right) { return left + -right; }

  template <class Archive>
  void serialize(Archive& archive) {
    archive(constant_, terms_);
  }

 private:
  double constant_ = 0;
  std::vector<Term> terms_;
};

}  // namespace firmgrid
