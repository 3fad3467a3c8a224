#include "solve/benders/branching.hpp"

#include <algorithm>
#include <map>

namespace firmgrid {
namespace {

struct Branch {
  Box domain;
  Sizes start;  ///< The best point of its parent.
};

}  // namespace

void branch_on_units(Search& search, double gap) {
  const Counts& counts = search.counts();
  const Bounds& bounds = search.solution().bounds;
  std::multimap<double, Branch> open;  // By lower bound.
  double closed = infinity;            // The least bound of the branches that are done with.
  const auto elsewhere = [&] {
    return std::min(closed, open.empty() ? infinity : open.begin()->first);
  };

  Branch branch{counts.whole_domain()};
  double bound = bounds.lower;
  while (true) {
    const auto settled = [&] {
      return bound == infinity || Bounds{bound, bounds.upper}.gap() <= gap;
    };
    const Sizes centre = search.region().centre();
    std::optional<std::pair<Box, Box>> halves;
    if (!settled() && !search.may_stop()) {
      search.try_plan(counts.rounded(centre));
      if (!settled()) halves = counts.split(branch.domain, centre);
    }
    // Dive into the nearer half, which soon gives a plan; after a dive, take the lowest bound.
    if (halves) {
      open.emplace(bound, Branch{std::move(halves->second), centre});
      branch = {std::move(halves->first), centre};
    } else {
      closed = std::min(closed, bound);
      search.raise_bound(elsewhere());
      if (open.empty() || bounds.gap() <= gap || search.may_stop()) return;
      auto next = open.extract(open.begin());
      bound = next.key();
      branch = std::move(next.mapped());
    }
    if (!settled()) bound = std::max(bound, search.solve_within(branch.domain, branch.start));
    if (getenv("TRACE"))
      fmt::print(stderr, "node bound {:.4f} centre {:.4f} best {:.4f} open {} passes {}\n", bound,
                 search.region().value(), bounds.upper, open.size(), search.passes_);
    search.raise_bound(std::min(bound, elsewhere()));
  }
}

}  // namespace firmgrid
