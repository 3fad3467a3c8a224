#pragma once

#include "methods/ambiguity/ambiguity_planner.hpp"

namespace firmgrid {

/// Where a ball's radius comes from.
enum class RadiusSource { settled, to_validate, validated };

/// Plans within a Wasserstein ball, says which ball that was, and warns of one that misleads.
class BallPlanner : public AmbiguityPlanner {
 public:
  BallPlanner(Dispatcher& dispatcher, Problem problem, const Ball& ball, double proof_effort,
              RadiusSource source);

  void report(Outcome& outcome, const Planned& planned, const ReportTerms& terms) override;

 private:
  void warn_of_units();
  void warn_of_seasons();

  Ball ball_;
  RadiusSource source_;
};

}  // namespace firmgrid
