#include "bayes/swarm.hpp"

#include <algorithm>

#include "base/basics.hpp"
#include "base/random.hpp"

namespace firmgrid::bayes {
namespace {

constexpr int swarm_size = 10;
constexpr double learning_factor = 0.9;
constexpr double first_inertia = 0.5;
constexpr double last_inertia = 0.3;

struct Particle {
  Point place;
  Point speed;
  Answer best{.mean = infinity};
};

}  // namespace

std::vector<Answer> swarm_search(const Function& function, const Space& space,
                                 const SearchTerms& terms) {
  std::mt19937_64 random(terms.seed);
  std::vector<Particle> swarm(swarm_size, {Point(space.dimensions), Point(space.dimensions)});
  std::vector<Answer> answers;
  for (int n = 0; n < terms.evaluations; ++n) {
    Particle& one = swarm[n % swarm_size];
    const double inertia =
        std::lerp(first_inertia, last_inertia, static_cast<double>(n) / terms.evaluations);
    for (int d = 0; d < space.dimensions; ++d) {
      const double own = uniform(random);
      const double shared = uniform(random);
      double& place = one.place[d];
      one.speed[d] = n < swarm_size
                         ? shared - 0.5
                         : inertia * one.speed[d] +
                               learning_factor * (own * (one.best.point[d] - place) +
                                                  shared * (answers.back().point[d] - place));
      place = n < swarm_size ? own : std::clamp(place + one.speed[d], 0.0, 1.0);
    }
    if (n == 0 && terms.start) one.place = *terms.start;
    Point point = one.place;
    space.settle(point);
    const std::optional<double> value = function(point);
    if (!value) break;
    if (*value < one.best.mean) one.best = {point, *value};
    answers.push_back(answers.empty() || one.best.mean < answers.back().mean ? one.best
                                                                             : answers.back());
  }
  return answers;
}

}  // namespace firmgrid::bayes
