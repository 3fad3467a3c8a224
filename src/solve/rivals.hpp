// The last defence against a false proof: plans that are cheap to think of, and that a true lower
// bound cannot be above.
#pragma once

#include <memory>
#include <stdexcept>

#include "solve/problem.hpp"

namespace firmgrid {

/// A plan costs less than the solver's lower bound, or serves days that it said no plan could.
class FalseBound : public std::runtime_error {
 public:
  explicit FalseBound(Decisions plan)
      : std::runtime_error(
            "the solver's bound is false; look for figures of extreme size in the case"),
        rival(std::make_shared<Decisions>(std::move(plan))) {}

  std::shared_ptr<const Decisions> rival;
};

/// Up to `most` plans that the first stage allows: the least that can be built, the `relaxed`
/// optimum rounded, if there is one, and neighbours of the `best` plan. Without a best plan, the
/// least and the most that can be built.
std::vector<Decisions> rivals_of(const FirstStage& stage, const Solution& best,
                                 const Decisions& relaxed, int most);

/// A plan that costs less than this refutes the bound, whatever the rounding in either.
double refuting_cost(double bound);

}  // namespace firmgrid
