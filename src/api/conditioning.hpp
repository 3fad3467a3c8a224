#pragma once

#include <exception>

#include "assess/outcome.hpp"
#include "operation/scale.hpp"

namespace firmgrid {

/// A worst case or a policy uses what the ceiling made cheap, so its true cost is not known.
struct CeilingTooLow : std::exception {
  explicit CeilingTooLow(double lower_bound) : least(lower_bound) {}

  double least;  ///< A year.
};

/// The scale of a search, and the ceiling on the figures that it sees. Both start as guesses from
/// the case, and are corrected by what the plan turns out to cost.
class Conditioning {
 public:
  explicit Conditioning(const Scale& scale) : now_{scale}, best_{scale} {}

  [[nodiscard]] const Scale& scale() const { return now_.scale; }
  /// Times the scale.
  [[nodiscard]] double ceiling() const { return now_.ceiling; }

  /// Whether the plan costs so little that the solver's tolerances, and so its bound, mean nothing.
  [[nodiscard]] bool is_too_coarse(const Outcome& outcome) const;
  /// For a plan that is not proved: sets up a search that should do better. False if none would.
  /// `capped` is whether the ceiling lowered anything.
  bool improve(const Outcome& outcome, bool capped);
  [[nodiscard]] bool may_raise() const;
  /// For a ceiling that changed the plan. No plan costs less than `least` a year.
  void raise_ceiling(double least);
  /// False if links cannot be missed as it is.
  bool raise_link_penalty();
  /// Returns for good to the setting whose plan came nearest. False if that is the present one.
  bool go_back();

 private:
  struct Setting {
    Scale scale;
    double ceiling = 1e4;
    double gap = infinity;
    int round = 0;
  };

  Setting now_;
  Setting best_;
  bool settled_ = false;
};

}  // namespace firmgrid
