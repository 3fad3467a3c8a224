#include "api/starter_method.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>

#include "history/seasons.hpp"
#include "report/text_table.hpp"

namespace firmgrid {
namespace {

/// Of the year. In the study a hedge still pays, on the whole, with three tenths unseen.
constexpr double unseen_worth_a_hedge = 0.25;

}  // namespace

StarterMethod::StarterMethod(const Study& study, bool off_grid) {
  const double unseen = unseen_share(study.history, study.train);
  const std::string seen =
      fmt::format("The {} {} {} of the year unseen", counted(count(study.train), "training day"),
                  count(study.train) == 1 ? "leaves" : "leave", percent(unseen));
  if (std::ranges::all_of(study.loads, [](const Load& load) { return load.profile == none; })) {
    reason_ = "There is no history of the load, so its range cannot be guarded against.";
  } else if (unseen <= unseen_worth_a_hedge) {
    reason_ = seen + ". They show most seasons, so there is little to hedge against.";
  } else if (!off_grid) {
    reason_ = seen +
              ", so take the plan as a first guess. But while the grid can make up any shortfall, "
              "a hedge saves nothing on the whole. If it cannot, try wasserstein.";
  } else {
    hedges_ = true;
    reason_ = seen +
              ", and off the grid a plan that fits only them may shed load in another season. A "
              "hedge costs a few percent if they are of the hardest season, and usually saves "
              "more if they are not.";
  }
}

std::string StarterMethod::toml() const {
  std::string text = "\n";
  std::istringstream lines(wrapped(reason_));
  for (std::string line; std::getline(lines >> std::ws, line);) text += "# " + line + "\n";
  if (!hedges_) return text + "[method]\nname = \"stochastic\"\n";
  return text +
         "[method]\nname = \"wasserstein\"\n\n[solver]\ngap = 0.01  # With storage, a worst case "
         "is slow to prove more closely.\n";
}

std::string StarterMethod::advice() const {
  return fmt::format("\nWhy the {} method\n{}", hedges_ ? "wasserstein" : "stochastic",
                     wrapped(reason_));
}

}  // namespace firmgrid
