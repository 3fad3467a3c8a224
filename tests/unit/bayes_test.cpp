// The Gaussian process, its acquisition and the density network, against closed forms and botorch.
#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <numbers>

#include "base/random.hpp"
#include "bayes/improvement.hpp"
#include "bayes/likelihood.hpp"
#include "bayes/search.hpp"
#include "history/mixture_network.hpp"

namespace firmgrid::bayes {
namespace {

Matrix six_points() {
  return Matrix{{0.1, 0.4, 0.5, 0.8, 0.9, 0.3}, {0.2, 0.9, 0.5, 0.3, 0.8, 0.6}};
}
Vector six_values() { return Vector{{1.2, 0.3, -0.8, -0.5, 0.9, -0.6}}; }
Hyperparameters fixed_terms(int order) { return {{order, 1.5, Vector{{0.4, 0.7}}}, 0.2, 0.09}; }

TEST(Kernel, IsMaternsByItsBesselFunction) {
  for (int order = 0; order <= 3; ++order) {
    const double nu = order + 0.5;
    for (const double distance : {0.01, 0.7, 3.0}) {
      const double s = std::sqrt(2 * nu) * distance;
      EXPECT_NEAR(
          (Kernel{order, 2}.at(distance).covariance),
          2 * std::pow(2, 1 - nu) / std::tgamma(nu) * std::pow(s, nu) * std::cyl_bessel_k(nu, s),
          1e-12);
    }
  }
}

class Seeded : public ::testing::TestWithParam<int> {};
INSTANTIATE_TEST_SUITE_P(Bayes, Seeded, ::testing::Range(0, 4));

TEST_P(Seeded, OnePointHasTheClosedForms) {
  const Process process({{0, 2, Vector{{0.5}}}, 1, 0.5}, Matrix{{0.0}}, Vector{{-1.0}});
  const double near = 2 * std::exp(-0.6);
  const double mean = 1 - 2 * near / 2.5;
  const double spread = std::sqrt(2 - near * near / 2.5);
  const Vector probe{{0.3}};
  EXPECT_NEAR(process.at(probe).mean, mean, 1e-8);
  EXPECT_NEAR(process.at(probe).variance, spread * spread, 1e-8);
  EXPECT_NEAR(process.means()[0], 1 - 2 * 2 / 2.5, 1e-8);
  EXPECT_NEAR(process.covariance()(0, 0), 2 - 4 / 2.5, 1e-8);

  // With one point, the improvement is the positive part of one normal variate.
  const auto positive_part = [](double centre, double deviation) {
    const double z = centre / deviation;
    return centre * std::erfc(-z / std::numbers::sqrt2) / 2 +
           deviation * std::exp(-z * z / 2) / std::sqrt(2 * std::numbers::pi);
  };
  EXPECT_NEAR(LogImprovement::plain(process).at(probe), std::log(positive_part(-1 - mean, spread)),
              1e-7);
  const double between = near * (1 - 2 / 2.5);
  std::mt19937_64 random(GetParam());
  EXPECT_NEAR(LogImprovement::noisy(process, 4096, random).at(probe),
              std::log(positive_part(-0.6 - mean, std::sqrt(0.4 + spread * spread - 2 * between))),
              1e-3);
}

TEST_P(Seeded, AgreesWithBotorch) {
  // From botorch_values.py, with botorch 0.18.1: the mean, the variance, and the logarithms of the
  // plain and the noisy improvement, at three points for each smoothness that it has.
  constexpr std::array<std::array<double, 4>, 9> expected{{
      {-0.492978606, 0.565664967, -1.764952045, -1.861433402},
      {-0.028189702, 0.634865640, -2.652958866, -2.677457212},
      {-0.036099695, 1.108600742, -1.937644663, -1.959356261},
      {-0.695755933, 0.182862702, -2.091356434, -2.285669972},
      {-0.047690638, 0.268242524, -4.080586514, -3.875889188},
      {-0.158899737, 0.817553099, -2.061803541, -2.012764252},
      {-0.733091995, 0.117354402, -2.246108473, -2.547656944},
      {-0.022328863, 0.195353204, -4.964365834, -4.503920602},
      {-0.197012479, 0.694152006, -2.168678167, -2.066868806},
  }};
  const Matrix probes{{0.6, 0.2, 1.0}, {0.4, 0.7, 0.0}};
  std::mt19937_64 random(GetParam());
  for (int order = 0; order <= 2; ++order) {
    const Process process(fixed_terms(order), six_points(), six_values());
    const LogImprovement noisy = LogImprovement::noisy(process, 8192, random);
    for (int p = 0; p < 3; ++p) {
      const auto& [mean, variance, log_plain, log_noisy] = expected.at(3 * order + p);
      EXPECT_NEAR(process.at(probes.col(p)).mean, mean, 1e-7);
      EXPECT_NEAR(process.at(probes.col(p)).variance, variance, 1e-7);
      EXPECT_NEAR(LogImprovement::plain(process).at(probes.col(p)), log_plain, 1e-6);
      EXPECT_NEAR(noisy.at(probes.col(p)), log_noisy, 1e-2);
    }
  }
}

TEST_P(Seeded, TheImprovementHasItsGradientEvenFarFromHope) {
  std::mt19937_64 random(GetParam());
  for (const double scale : {1.0, 100.0}) {
    const Process process(fixed_terms(GetParam()), six_points(), scale * six_values());
    const LogImprovement noisy = LogImprovement::noisy(process, 32, random);
    const Vector point{{uniform(random), uniform(random)}};
    Vector gradient;
    EXPECT_TRUE(std::isfinite(noisy.at(point, &gradient)));
    for (int d = 0; d < 2; ++d) {
      const Vector step = 1e-6 * Vector::Unit(2, d);
      EXPECT_NEAR(gradient[d], (noisy.at(point + step) - noisy.at(point - step)) / 2e-6,
                  1e-5 * (1 + gradient.norm()));
    }
  }
}

TEST_P(Seeded, TheLikelihoodHasItsGradient) {
  const auto misfit_at = [](int moved, double factor, Vector& gradient) {
    Hyperparameters terms = fixed_terms(GetParam());
    *std::array{&terms.kernel.variance, &terms.noise, &terms.kernel.lengths[0],
                &terms.kernel.lengths[1]}
         .at(moved) *= factor;
    return misfit(terms, six_points(), six_values(), gradient);
  };
  Vector gradient;
  Vector ignored;
  misfit_at(0, 1, gradient);
  for (int i = 0; i < 4; ++i)
    EXPECT_NEAR(
        gradient[i],
        (misfit_at(i, std::exp(1e-6), ignored) - misfit_at(i, std::exp(-1e-6), ignored)) / 2e-6,
        1e-6);
}

TEST_P(Seeded, TheFitFindsTheNoiseAndTheSizeThatDoesNotMatter) {
  std::mt19937_64 random(GetParam());
  Matrix points(2, 80);
  Vector values(80);
  for (int i = 0; i < 80; ++i) {
    points.col(i) = Vector{{uniform(random), uniform(random)}};
    values[i] = std::sin(8 * points(0, i)) + 0.1 * normal(random);
  }
  const Hyperparameters fitted = fit_afresh(std::nullopt, points, values, {});
  EXPECT_NEAR(std::sqrt(fitted.noise), 0.1, 0.03);
  EXPECT_GT(fitted.kernel.lengths[1], 5 * fitted.kernel.lengths[0]);
}

TEST_P(Seeded, TheSearchFindsTheBottomOfANoisyBowl) {
  std::mt19937_64 random(GetParam());
  const auto bowl = [](const Point& x) {
    return std::pow(x[0] - 0.3, 2) + 2 * std::pow(x[1] - 0.8, 2);
  };
  const Answer answer = minimise([&](Point& x) { return bowl(x) + 0.02 * normal(random); }, {2},
                                 {.evaluations = 40, .seed = GetParam()})
                            .back();
  EXPECT_LT(bowl(answer.point), 0.01);
  EXPECT_NEAR(answer.mean, bowl(answer.point), 4 * answer.deviation.value_or(0));
}

TEST_P(Seeded, TheDensityNetworkHasItsGradient) {
  std::mt19937_64 random(GetParam());
  MixtureNetwork network(2, 3, random);
  const MixtureNetwork::Example example{{0.3, -1}, {0.5, -0.7, 1.1}};
  std::vector<double> gradient(network.weights.size());
  std::vector<double> ignored = gradient;
  const double loss = network.loss(example, gradient);
  for (std::size_t w = 0; w < gradient.size(); ++w) {
    network.weights[w] += 1e-7;
    EXPECT_NEAR(gradient[w], (network.loss(example, ignored) - loss) / 1e-7, 1e-5);
    network.weights[w] -= 1e-7;
  }
}

TEST_P(Seeded, TheDensityNetworkLearnsTwoModes) {
  std::mt19937_64 random(GetParam());
  std::vector<MixtureNetwork::Example> examples(1000);
  for (auto& example : examples)
    example = {{uniform(random)}, {(uniform(random) < 0.3 ? -1 : 1) + 0.1 * normal(random)}};
  MixtureNetwork network(1, 1, random);
  network.train(examples, random);
  int low = 0;
  int between = 0;
  for (int i = 0; i < 1000; ++i) {
    const double value = network.sample({0.5}, random)[0];
    low += value < -0.5 ? 1 : 0;
    between += std::abs(value) < 0.5 ? 1 : 0;
  }
  EXPECT_NEAR(low, 300, 70);
  EXPECT_LT(between, 20);
}

}  // namespace
}  // namespace firmgrid::bayes
