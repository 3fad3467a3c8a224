#pragma once

#include "methods/endogenous/stress_slopes.hpp"
#include "planning/planner.hpp"

namespace firmgrid {

/// Plans for the mean, plus a margin that grows with the renewables built.
class MarginPlanner : public Planner {
 public:
  MarginPlanner(Dispatcher& dispatcher, Problem problem, const MarginSettings& settings,
                std::vector<StressSlope> stress_slopes)
      : Planner(dispatcher, std::move(problem)),
        settings_(settings),
        stress_slopes_(std::move(stress_slopes)) {}

  [[nodiscard]] Planned plan(const SolveOptions& options) override;
  /// With the slopes of these very sizes, which are then the ones to report.
  [[nodiscard]] double margin_at(const Sizes& sizes) override;
  [[nodiscard]] Cut stress_margin() const override;
  void report(Outcome& outcome, const Planned& planned, const ReportTerms& terms) override;

 private:
  MarginSettings settings_;
  std::vector<StressSlope> stress_slopes_;
  Slopes slopes_;
};

}  // namespace firmgrid
