#include "bayes/search.hpp"

#include <algorithm>
#include <cmath>

#include "bayes/descent.hpp"
#include "bayes/improvement.hpp"
#include "bayes/likelihood.hpp"
#include "bayes/sobol.hpp"
#include "bayes/swarm.hpp"
#include "case/basics.hpp"
#include "history/random.hpp"

namespace firmgrid::bayes {
namespace {

constexpr int improvement_samples = 64;
/// Half are spread over the cube, and half lie near the best point, at all scales.
constexpr int raw_points = 256;
constexpr int climbs = 5;
/// The smoothness is chosen again whenever the evaluations have grown by this factor.
constexpr double refit_growth = 1.3;

Vector as_vector(const Point& point) {
  return Eigen::Map<const Vector>(point.data(), count(point));
}

class Optimiser {
 public:
  Optimiser(const Space& space, const SearchTerms& terms)
      : space_(space),
        terms_(terms),
        random_(terms.seed),
        points_(space.dimensions, 0),
        region_{Vector::Zero(space.dimensions), Vector::Ones(space.dimensions),
                as_vector(space.weights), space.capacity} {
    if (terms.algorithm == Algorithm::learnt) {
      design_ = sobol_points(space.dimensions, std::min(2 * space.dimensions + 2, 20), random_);
    } else {
      design_ = Matrix::NullaryExpr(space.dimensions, 10, [this] { return uniform(random_); });
    }
    if (terms.start) design_.col(0) = as_vector(*terms.start);
  }

  Point propose() {
    if (!process_) return settled(design_.col(points_.cols()));
    const LogImprovement improvement =
        terms_.algorithm == Algorithm::plain
            ? LogImprovement::plain(*process_)
            : LogImprovement::noisy(*process_, improvement_samples, random_);
    std::vector<std::pair<double, Point>> candidates;
    const auto consider = [&](const Vector& point) {
      Point allowed = settled(point);
      candidates.emplace_back(improvement.at(as_vector(allowed)), std::move(allowed));
    };
    const Matrix raw = sobol_points(space_.dimensions, raw_points, random_);
    for (int p = 0; p < raw_points; ++p) {
      const double reach = std::pow(100, -uniform(random_));
      consider(p < raw_points / 2
                   ? Vector(raw.col(p))
                   : Vector(points_.col(best_).array() + reach * (raw.col(p).array() - 0.5)));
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
      Vector point = as_vector(candidates[climb % 2 * raw_points / 2 + climb / 2].second);
      descend(loss, region_, point, 40, 1e-3);
      consider(point);
    }
    return std::ranges::max(candidates).second;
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
  Region region_;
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
