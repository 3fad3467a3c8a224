#include "history/mixture_network.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "base/basics.hpp"
#include "base/random.hpp"

namespace firmgrid {
namespace {

constexpr int hidden_units = 12;
constexpr int components = 3;
constexpr int training_steps = 1500;
constexpr int batch_size = 48;
/// The precision of the weights' normal prior.
constexpr double weight_prior = 4;

/// Turns logarithms into shares, and returns the logarithm of their sum.
double to_shares(std::array<double, components>& logs) {
  const double top = std::ranges::max(logs);
  double sum = 0;
  for (double& value : logs) sum += value = std::exp(value - top);
  for (double& value : logs) value /= sum;
  return top + std::log(sum);
}

}  // namespace

// A component's outputs are its log weight and then, for each value in turn, its mean, its log
// precision, and its regression on each earlier value's deviation: a Cholesky factor.
MixtureNetwork::MixtureNetwork(int features, int values, std::mt19937_64& random)
    : inputs_(1 + features), values_(values), width_(1 + 2 * values + values * (values - 1) / 2) {
  weights.resize(hidden_units * inputs_ + components * width_ * (inputs_ + hidden_units));
  for (int w = 0; w < count(weights); ++w)
    weights[w] = (w < hidden_units * inputs_ ? 1 / std::sqrt(inputs_) : 0.03) * normal(random);
}

MixtureNetwork::Pass MixtureNetwork::forward(const std::vector<double>& features) const {
  Pass pass{{1}};
  pass.units.reserve(inputs_ + hidden_units);
  pass.units.insert(pass.units.end(), features.begin(), features.end());
  const double* row = weights.data();
  for (int h = 0; h < hidden_units; ++h, row += inputs_)
    pass.units.push_back(
        std::tanh(std::inner_product(row, row + inputs_, pass.units.begin(), 0.0)));
  pass.outputs.resize(components * width_);
  for (double& output : pass.outputs) {
    output = std::inner_product(pass.units.begin(), pass.units.end(), row, 0.0);
    row += pass.units.size();
  }
  return pass;
}

double MixtureNetwork::component_loss(const double* outputs, const std::vector<double>& values,
                                      double* slopes) const {
  const auto first_of = [](int value) { return 1 + 2 * value + value * (value - 1) / 2; };
  double loss = 0;
  for (int i = 0; i < values_; ++i) {
    const int at = first_of(i);
    double residual = values[i] - outputs[at];
    for (int j = 0; j < i; ++j)
      residual -= outputs[at + 2 + j] * (values[j] - outputs[first_of(j)]);
    const double precision = std::exp(2 * std::min(outputs[at + 1], 6.0));
    loss += precision * residual * residual / 2 - std::min(outputs[at + 1], 6.0);
    slopes[at] -= precision * residual;
    if (outputs[at + 1] < 6) slopes[at + 1] += precision * residual * residual - 1;
    for (int j = 0; j < i; ++j) {
      slopes[at + 2 + j] -= precision * residual * (values[j] - outputs[first_of(j)]);
      slopes[first_of(j)] += precision * residual * outputs[at + 2 + j];
    }
  }
  return loss;
}

double MixtureNetwork::loss(const Example& example, std::vector<double>& gradient) const {
  const Pass pass = forward(example.features);
  std::vector<double> slopes(pass.outputs.size());
  std::array<double, components> prior{};
  std::array<double, components> posterior{};
  for (int c = 0; c < components; ++c) {
    prior.at(c) = pass.outputs[c * width_];
    posterior.at(c) = prior.at(c) - component_loss(&pass.outputs[c * width_], example.values,
                                                   &slopes[c * width_]);
  }
  const double loss = to_shares(prior) - to_shares(posterior);
  const int units = count(pass.units);
  std::vector<double> by_unit(units);
  for (int o = 0, w = hidden_units * inputs_; o < count(slopes); ++o, w += units) {
    const int c = o / width_;
    const double slope =
        o % width_ == 0 ? prior.at(c) - posterior.at(c) : posterior.at(c) * slopes[o];
    for (int u = 0; u < units; ++u) {
      gradient[w + u] += slope * pass.units[u];
      by_unit[u] += slope * weights[w + u];
    }
  }
  for (int h = 0; h < hidden_units; ++h) {
    const double slope =
        by_unit[inputs_ + h] * (1 - pass.units[inputs_ + h] * pass.units[inputs_ + h]);
    for (int u = 0; u < inputs_; ++u) gradient[h * inputs_ + u] += slope * pass.units[u];
  }
  return loss;
}

void MixtureNetwork::train(const std::vector<Example>& examples, std::mt19937_64& random) {
  std::vector<double> gradient(weights.size());
  std::vector<double> first(weights.size());
  std::vector<double> second(weights.size());
  for (int step = 1; step <= training_steps; ++step) {
    std::ranges::fill(gradient, 0);
    for (int b = 0; b < batch_size; ++b) loss(examples[random() % examples.size()], gradient);
    const double rate = 0.02 * (1.02 - static_cast<double>(step) / training_steps) *
                        std::sqrt(1 - std::pow(0.99, step)) / (1 - std::pow(0.9, step));
    for (int w = 0; w < count(weights); ++w) {
      const double slope = gradient[w] / batch_size + weight_prior * weights[w] / count(examples);
      first[w] = std::lerp(slope, first[w], 0.9);
      second[w] = std::lerp(slope * slope, second[w], 0.99);
      weights[w] -= rate * first[w] / (std::sqrt(second[w]) + 1e-8);
    }
  }
}

std::vector<double> MixtureNetwork::sample(const std::vector<double>& features,
                                           std::mt19937_64& random) const {
  const Pass pass = forward(features);
  std::array<double, components> shares{};
  for (int c = 0; c < components; ++c) shares.at(c) = pass.outputs[c * width_];
  to_shares(shares);
  int chosen = 0;
  for (double left = uniform(random); chosen + 1 < components && (left -= shares.at(chosen)) >= 0;)
    ++chosen;
  const double* output = &pass.outputs[chosen * width_ + 1];
  std::vector<double> values;
  std::vector<double> deviations;
  for (int i = 0; i < values_; output += 2 + i++) {
    deviations.push_back(std::inner_product(deviations.begin(), deviations.end(), output + 2,
                                            normal(random) * std::exp(-std::min(output[1], 6.0))));
    values.push_back(output[0] + deviations.back());
  }
  return values;
}

}  // namespace firmgrid
