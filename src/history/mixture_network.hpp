#pragma once

#include <random>
#include <span>
#include <vector>

namespace firmgrid {

/// A mixture density network (Bishop, 1994): from some features, a mixture of normal distributions
/// of a few values, each with a full covariance. It has one hidden layer, beside a linear one.
class MixtureNetwork {
 public:
  struct Example {
    std::vector<double> features;
    std::vector<double> values;
  };

  MixtureNetwork(int features, int values, std::mt19937_64& random);

  /// By Adam, on the likelihood, with the weights drawn toward 0 more the fewer the examples are.
  void train(const std::vector<Example>& examples, std::mt19937_64& random);
  [[nodiscard]] std::vector<double> sample(const std::vector<double>& features,
                                           std::mt19937_64& random) const;

  /// Minus the log likelihood, but for a constant. Adds its derivative by each weight.
  double loss(const Example& example, std::vector<double>& gradient) const;

  std::vector<double> weights;  ///< Row by row: the hidden layer's, then the outputs'.

 private:
  struct Pass {
    std::vector<double> units;  ///< A constant, the features, and the hidden layer.
    std::vector<double> outputs;
  };

  [[nodiscard]] Pass forward(const std::vector<double>& features) const;
  double component_loss(const double* outputs, const std::vector<double>& values,
                        double* slopes) const;

  int inputs_;  ///< With the constant.
  int values_;
  int width_;  ///< Of one component's outputs.
};

}  // namespace firmgrid
