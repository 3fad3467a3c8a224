#include "solve/benders/branching.hpp"

#include <algorithm>
#include <cmath>

namespace firmgrid {
namespace {

struct Branch {
  Box domain;
  Decisions start;  ///< The best point of its parent.
  double bound = -infinity;
};

/// The branches still to be searched, oldest first.
class OpenBranches {
 public:
  void add(Branch branch) { branches_.push_back(std::move(branch)); }
  [[nodiscard]] bool empty() const { return branches_.empty(); }

  [[nodiscard]] double lowest_bound() const {
    return empty() ? infinity : std::ranges::min_element(branches_, {}, &Branch::bound)->bound;
  }

  /// The newest of those within `slack` of the lowest bound. Diving finds plans, and a plan down
  /// there would be as good as any can be proved to be.
  Branch take(double slack) {
    const double ceiling = lowest_bound() + slack;
    const auto newest = std::find_if(branches_.rbegin(), branches_.rend() - 1,
                                     [&](const Branch& branch) { return branch.bound <= ceiling; });
    Branch branch = std::move(*newest);
    branches_.erase(std::prev(newest.base()));
    return branch;
  }

 private:
  std::vector<Branch> branches_;
};

}  // namespace

void branch_on_units(Search& search, double gap) {
  const Counts& counts = search.counts();
  const Bounds& bounds = search.solution().bounds;
  const auto settled = [&](const Branch& branch) {
    return branch.bound >=
           (std::isinf(bounds.upper) ? infinity : bounds.upper - allowance(bounds.upper, gap));
  };
  OpenBranches open;
  double closed = infinity;  // The least bound of the branches that are done with.
  for (Branch branch{.domain = counts.whole_domain(), .bound = bounds.lower};;) {
    const Decisions centre = search.region().centre();
    std::optional<std::pair<Box, Box>> halves;
    if (!settled(branch) && !search.may_stop()) search.try_plan(counts.rounded(centre));
    if (!settled(branch) && std::isfinite(search.region().value()))
      halves = counts.split(branch.domain, centre);
    if (halves) {
      open.add({std::move(halves->second), centre, branch.bound});
      open.add({std::move(halves->first), centre, branch.bound});
    } else {
      closed = std::min(closed, branch.bound);
    }
    search.raise_bound(std::min(closed, open.lowest_bound()));
    if (open.empty() || bounds.gap() <= gap || search.may_stop()) return;

    branch = open.take(search.solution().feasible ? allowance(bounds.upper, gap) / 2 : infinity);
    if (!settled(branch)) {
      branch.bound = std::max(branch.bound, search.solve_within(branch.domain, branch.start));
    }
  }
}

}  // namespace firmgrid
