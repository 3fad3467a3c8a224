#include "bayes/search.hpp"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/basics.hpp"
#include "base/random.hpp"
#include "bayes/descent.hpp"
#include "bayes/improvement.hpp"
#include "bayes/likelihood.hpp"
#include "bayes/sobol.hpp"
#include "bayes/swarm.hpp"

namespace firmgrid::bayes {
namespace {

constexpr int improvement_samples = 64;
/// Half are spread over the cube, and half lie near the best point, at all scales.
constexpr int raw_points = 256;
constexpr int climbs = 5;
constexpr int leaders_a_dimension = 2;
constexpr int neighbours_a_dimension = 6;
/// The smoothness is chosen again whenever the evaluations have grown by this factor.
constexpr double refit_growth = 1.3;

Vector as_vector(const Point& point) {
  return Eigen::Map<const Vector>(point.data(), count(point));
}

std::vector<int> least_of(const Vector& values, int wanted) {
  std::vector<int> order(values.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](int i) { return values[i]; });
  order.resize(wanted);
  return order;
}

/// A box at any angle in the space, which a process sees as its unit cube.
struct Frame {
  Vector corner;
  Matrix axes;
  Vector widths;

  [[nodiscard]] Vector inward(const Vector& point) const {
    return (axes.transpose() * (point - corner)).cwiseQuotient(widths);
  }
  [[nodiscard]] Vector outward(const Vector& point) const {
    return corner + axes * Vector(point.cwiseProduct(widths));
  }
};

class Optimiser {
 public:
  Optimiser(const Space& space, const SearchTerms& terms)
      : space_(space), terms_(terms), random_(terms.seed), points_(space.dimensions, 0) {
    if (terms.algorithm == Algorithm::learnt) {
      design_ = sobol_points(space.dimensions, std::min(2 * space.dimensions + 2, 20), random_);
    } else {
      design_ = Matrix::NullaryExpr(space.dimensions, 10, [this] { return uniform(random_); });
    }
    if (terms.start) design_.col(0) = as_vector(*terms.start);
  }

  Point propose() {
    if (!process_) return settled(design_.col(points_.cols()));
    const int dimensions = space_.dimensions;
    if (terms_.noiseless && terms_.algorithm == Algorithm::learnt &&
        points_.cols() >= neighbours_a_dimension * (dimensions + 1) && points_.cols() % 3 != 0)
      return propose_nearby();
    return most_promising(*process_,
                          {Vector::Zero(dimensions), Matrix::Identity(dimensions, dimensions),
                           Vector::Ones(dimensions)});
  }

  Answer observe(const Point& point, double value) {
    const auto n = points_.cols() + 1;
    points_.conservativeResize(Eigen::NoChange, n);
    values_.conservativeResize(n);
    points_.col(n - 1) = as_vector(point);
    values_[n - 1] = value;
    if (n < design_.cols()) {
      const double least = values_.minCoeff(&best_);
      return {settled(points_.col(best_)), least};
    }
    const double centre = values_.mean();
    const double spread =
        std::sqrt((values_.array() - centre).square().sum() / static_cast<double>(n - 1));
    const double unit = spread > 0 ? spread : 1;
    const Process& process = fit((values_.array() - centre) / unit, noise_after(spread), unit);
    const double least = process.means().minCoeff(&best_);
    const Vector best = points_.col(best_);
    return {{best.begin(), best.end()},
            centre + unit * least,
            terms_.noiseless ? 0 : unit * std::sqrt(process.at(best).variance)};
  }

 private:
  /// One process with a length for each size cannot follow a slanting valley with a kink. Without
  /// noise, the best points outline that valley, and a second process is fitted along its axes.
  Point propose_nearby() {
    const int dimensions = space_.dimensions;
    const Matrix offsets = points_.colwise() - points_.col(best_);
    const Matrix leaders =
        offsets(Eigen::all, least_of(values_, leaders_a_dimension * (dimensions + 1)));
    const Eigen::SelfAdjointEigenSolver<Matrix> shape(Matrix(leaders * leaders.transpose()) /
                                                      leaders.cols());
    const Vector widths =
        4 * shape.eigenvalues().cwiseMax(1e-12 + 1e-4 * shape.eigenvalues().maxCoeff()).cwiseSqrt();
    const Frame frame{points_.col(best_) - shape.eigenvectors() * widths / 2, shape.eigenvectors(),
                      widths};
    Matrix inside(dimensions, points_.cols());
    for (int p = 0; p < points_.cols(); ++p) inside.col(p) = frame.inward(points_.col(p));
    const std::vector<int> nearest = least_of((inside.array() - 0.5).matrix().colwise().norm(),
                                              neighbours_a_dimension * (dimensions + 1));
    const Matrix near = inside(Eigen::all, nearest);
    Vector values = values_(nearest);
    values = Vector(values.array() - values.mean()).normalized() * std::sqrt(values.size());
    return most_promising({fit_afresh(std::nullopt, near, values, {.noise = 0}), near, values},
                          frame);
  }

  Point most_promising(const Process& process, const Frame& frame) {
    const LogImprovement improvement =
        terms_.algorithm == Algorithm::plain
            ? LogImprovement::plain(process)
            : LogImprovement::noisy(process, improvement_samples, random_);
    const Vector best = frame.inward(points_.col(best_));
    Region region{Vector::Zero(space_.dimensions), Vector::Ones(space_.dimensions)};
    if (!space_.weights.empty()) {
      region.weights =
          (frame.axes.transpose() * as_vector(space_.weights)).cwiseProduct(frame.widths);
      region.capacity = space_.capacity - as_vector(space_.weights).dot(frame.corner);
    }
    std::vector<std::pair<double, Point>> candidates;
    const auto consider = [&](const Vector& point) {
      Point allowed = settled(frame.outward(point));
      candidates.emplace_back(improvement.at(frame.inward(as_vector(allowed))), std::move(allowed));
    };
    const Matrix raw = sobol_points(space_.dimensions, raw_points, random_);
    for (int p = 0; p < raw_points; ++p) {
      const double reach = std::pow(100, -uniform(random_));
      consider(p < raw_points / 2 ? Vector(raw.col(p))
                                  : Vector(best.array() + reach * (raw.col(p).array() - 0.5)));
    }
    // The best few far points and the best few near ones, so that the starts do not all share a
    // hill.
    const auto near = candidates.begin() + raw_points / 2;
    std::sort(candidates.begin(), near, std::greater());
    std::sort(near, candidates.end(), std::greater());
    const Smooth loss = [&](const Vector& point, Vector& gradient) {
      const double value = improvement.at(point, &gradient);
      gradient = -gradient;
      return -value;
    };
    for (int climb = 0; climb < climbs; ++climb) {
      Vector point =
          frame.inward(as_vector(candidates[climb % 2 * raw_points / 2 + climb / 2].second));
      descend(loss, region, point, 40, 1e-3);
      consider(point);
    }
    return std::ranges::max(candidates).second;
  }

  [[nodiscard]] Point settled(const Vector& raw) const {
    Point point(raw.begin(), raw.end());
    for (double& share : point) share = std::clamp(share, 0.0, 1.0);
    space_.settle(point);
    return point;
  }

  /// The paper's lines 15 and 21 take the spread of all the values, signal and all.
  std::optional<double> noise_after(double spread) {
    if (terms_.noiseless) return 0;
    if (terms_.algorithm == Algorithm::learnt) return terms_.noise;
    noise_ = std::lerp(spread, noise_.value_or(terms_.noise.value_or(spread)), terms_.noise_rate);
    return noise_;
  }

  const Process& fit(const Vector& standard, std::optional<double> noise, double unit) {
    const FitTerms terms{noise ? std::optional(std::pow(*noise / unit, 2)) : std::nullopt,
                         terms_.algorithm != Algorithm::learnt};
    const auto n = static_cast<double>(standard.size());
    const auto last = process_ ? std::optional(process_->parameters()) : std::nullopt;
    const bool afresh = !last || n >= refit_growth * fitted_afresh_at_;
    if (afresh) fitted_afresh_at_ = n;
    return process_.emplace(last && !afresh ? refit(*last, points_, standard, terms)
                                            : fit_afresh(last, points_, standard, terms),
                            points_, standard);
  }

  const Space& space_;
  const SearchTerms& terms_;
  std::mt19937_64 random_;
  Matrix points_;
  Vector values_;
  Matrix design_;
  std::optional<Process> process_;
  std::optional<double> noise_;
  double fitted_afresh_at_ = 0;
  Eigen::Index best_ = 0;
};

}  // namespace

std::vector<Answer> minimise(const Function& function, const Space& space,
                             const SearchTerms& terms) {
  if (terms.algorithm == Algorithm::swarm) return swarm_search(function, space, terms);
  Optimiser optimiser(space, terms);
  std::vector<Answer> answers;
  while (count(answers) < terms.evaluations) {
    Point point = optimiser.propose();
    const std::optional<double> value = function(point);
    if (!value) break;
    answers.push_back(optimiser.observe(point, *value));
  }
  return answers;
}

}  // namespace firmgrid::bayes
