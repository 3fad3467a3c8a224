#pragma once

#include <optional>
#include <tuple>

#include "methods/ambiguity/series_effects.hpp"

namespace firmgrid {

enum class Support { bounded, unbounded };
/// A change counts in the series' own unit, or as a share of the series' peak in the support.
enum class Distance { raw, scaled };

/// How far above the training days' highest demand may be, if the whole year is unseen. With the
/// scaling and the default confidence, it was chosen by `benchmarks/hedge_study.py`.
inline constexpr double unseen_demand_rise = 0.15;

/// The distributions within a distance of the training days.
struct Ball {
  std::optional<double> radius;
  std::optional<double> confidence;  ///< Gives the radius, if there is none.
  Support support = Support::bounded;
  Distance distance = Distance::raw;
  /// The share of the year for which the support is widened. Absent: what the training days lack.
  std::optional<double> unseen_share = 0;

  /// That share, for this study.
  [[nodiscard]] double widening(const Study& study) const;
};

struct AmbiguitySettings {
  double budget = infinity;  ///< Of a box's deviations, at each step.
  std::optional<Ball> ball;  ///< In place of the box.
  double proof_effort = 1;
};

/// Where a day's series may move to: within a box and a budget (`robust`), or anywhere in the
/// support within a mean distance (`wasserstein`). Prices do not move.
///
/// A day's cost is convex in its series, so its worst case has every series at every step at an end
/// of its range or unmoved, but for one that takes a fractional budget's remainder.
class Ambiguity {
 public:
  /// For each series, the share of the way to its high end (positive) or its low end (negative).
  using Pattern = std::vector<double>;

  Ambiguity() = default;
  /// With the support and the radius of all its training days.
  Ambiguity(const Study& study, const DayProgram& program, const AmbiguitySettings& settings);

  [[nodiscard]] bool moves_anything() const;
  /// The mean distance that may be moved; absent for a box.
  [[nodiscard]] std::optional<double> radius() const { return radius_; }
  /// The distance in which the radius's dual is quoted, chosen to keep that near 1.
  [[nodiscard]] double distance_unit() const { return distance_unit_; }
  [[nodiscard]] const std::vector<SeriesEffect>& effects() const { return effects_; }
  /// Those whose moves can raise the cost.
  [[nodiscard]] std::vector<int> moving_series() const;
  /// The change in a series, at one step, that is a distance of 1.
  [[nodiscard]] double scale(int series) const { return scales_[series]; }
  /// The largest magnitude of a series in a ball's support.
  [[nodiscard]] double peak(int series) const;

  /// All that can be worst at one step; empty if they are too many to list.
  [[nodiscard]] const std::vector<Pattern>& patterns() const { return patterns_; }
  /// `day` with the pattern at every step.
  [[nodiscard]] Scenario moved(const Scenario& day, const Pattern& pattern) const;
  /// `day` with pattern `choices[step]` at each step.
  [[nodiscard]] Scenario moved(const Scenario& day, const std::vector<int>& choices) const;
  /// The deviation with the greatest slopes . change - dual * distance. Ties go to more demand and
  /// less supply.
  [[nodiscard]] Scenario best_response(const Scenario& day, const std::vector<double>& slopes,
                                       double dual) const;
  /// The 1-norm between two days' inputs at one step, each over its series' `scale`.
  [[nodiscard]] double distance(const Scenario& day, const Scenario& other, int step) const;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(steps_, effects_, up_, down_, low_, high_, scales_, budget_, radius_, distance_unit_,
            movers_, patterns_);
  }

 private:
  struct Mover {
    int series = 0;
    std::vector<double> directions;  ///< The likelier to harm first.
    bool may_rest = false;           ///< Whether unmoved can be worst with budget to spare.
  };

  void widen_for_seasons(const Study& study, double unseen);
  void find_support(const Study& study, const Ball& ball, const Scenarios& days);
  void find_movers(const Study& study);
  void list_patterns(Pattern& pattern, std::size_t next, double budget, bool idles);
  [[nodiscard]] double change(const Scenario& day, int series, int step, double share) const;
  void move(Scenario& day, int series, int step, double share) const;

  int steps_ = 0;
  std::vector<SeriesEffect> effects_;
  std::vector<double> up_;  ///< By series, as shares.
  std::vector<double> down_;
  Inputs low_;  ///< The support; empty for a box.
  Inputs high_;
  std::vector<double> scales_;  ///< By series.
  double budget_ = infinity;
  std::optional<double> radius_;
  double distance_unit_ = 1;
  std::vector<Mover> movers_;
  std::vector<Pattern> patterns_;
};

}  // namespace firmgrid
