#include "operation/affine.hpp"

#include <stdexcept>

namespace firmgrid {
namespace {

Affine::Term product(Affine::Term left, const Affine::Term& right) {
  const auto put = [](int& slot, int index) {
    if (index == none) return;
    if (slot != none) throw std::logic_error("this product is not affine in the parameters");
    slot = index;
  };
  left.coefficient *= right.coefficient;
  put(left.parameter, right.parameter);
  for (const int input : {right.input, right.second_input}) {
    put(left.input == none ? left.input : left.second_input, input);
  }
  return left;
}

}  // namespace

void Affine::add_input_slopes(double weight, std::span<const double> parameters,
                              std::span<const double> inputs, std::span<double> slopes) const {
  for (const Term& term : terms_) {
    if (term.input == none) continue;
    const double factor =
        weight * term.coefficient * (term.parameter == none ? 1 : parameters[term.parameter]);
    slopes[term.input] += factor * (term.second_input == none ? 1 : inputs[term.second_input]);
    if (term.second_input != none) slopes[term.second_input] += factor * inputs[term.input];
  }
}

Affine operator+(Affine left, const Affine& right) {
  left.constant_ += right.constant_;
  left.terms_.insert(left.terms_.end(), right.terms_.begin(), right.terms_.end());
  return left;
}

Affine operator*(const Affine& left, const Affine& right) {
  Affine result(left.constant_ * right.constant_);
  const auto add = [&](const Affine::Term& term) {
    if (term.coefficient != 0) result.terms_.push_back(term);
  };
  for (const Affine::Term& term : right.terms_) add(product({left.constant_}, term));
  for (const Affine::Term& term : left.terms_) {
    add(product(term, {right.constant_}));
    for (const Affine::Term& other : right.terms_) add(product(term, other));
  }
  return result;
}

}  // namespace firmgrid
