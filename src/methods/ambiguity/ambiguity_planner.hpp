#pragma once

#include "methods/ambiguity/ambiguity.hpp"
#include "planning/planner.hpp"

namespace firmgrid {

/// Plans for the worst mean within a box or a ball.
class AmbiguityPlanner : public Planner {
 public:
  AmbiguityPlanner(Dispatcher& dispatcher, Problem problem, const AmbiguitySettings& settings);

  [[nodiscard]] bool deviates() const override { return deviates_; }
  [[nodiscard]] std::optional<WorstCase> worst_case(const Sizes& sizes, bool prove) const override;
  [[nodiscard]] std::optional<Guard> guard() const override { return Guard{ambiguity_.radius()}; }
  [[nodiscard]] double fixed_margin() const override { return margin_; }

 protected:
  [[nodiscard]] const Ambiguity& ambiguity() const { return ambiguity_; }

 private:
  [[nodiscard]] Planned search(const Problem& problem, const SolveOptions& options) const override;

  Ambiguity ambiguity_;
  double proof_effort_;
  bool deviates_ = false;
  double margin_ = 0;
};

/// Of each series that would deviate, were it not a price.
Warnings warnings_of_prices(const Study& study, const Ambiguity& ambiguity);

}  // namespace firmgrid
