// Minimises any noisy function over the unit cube. It knows nothing of grids.
#pragma once

#include <functional>
#include <optional>
#include <vector>

namespace firmgrid::bayes {

using Point = std::vector<double>;

struct Space {
  int dimensions = 0;
  /// If there are any: weights . x <= capacity.
  Point weights;
  double capacity = 0;
  /// Moves a point to a near one that is allowed, such as by rounding.
  std::function<void(Point&)> settle = [](Point&) {};
};

enum class Algorithm {
  learnt,  ///< Noisy expected improvement, with the noise fitted like all else.
  paper,   ///< The same with one length, random first points, and the noise of its Algorithm 1.
  plain,   ///< The paper's process with the ordinary expected improvement.
  swarm,   ///< Particle swarm, with the paper's settings.
};

struct SearchTerms {
  Algorithm algorithm = Algorithm::learnt;
  int evaluations = 100;
  int seed = 0;
  bool noiseless = false;
  std::optional<double> noise;  ///< A standard deviation: fixed under `learnt`, else the first.
  double noise_rate = 0.9;      ///< The paper's zeta.
  std::optional<Point> start;
};

struct Answer {
  Point point;
  double mean = 0;  ///< What the search believes it costs.
  std::optional<double> deviation;
};

/// The cost at a point, or nothing to end the search. It may move the point to the one it costed.
using Function = std::function<std::optional<double>(Point&)>;

/// The answer after each evaluation: the point evaluated whose posterior mean is least.
std::vector<Answer> minimise(const Function& function, const Space& space,
                             const SearchTerms& terms);

}  // namespace firmgrid::bayes
