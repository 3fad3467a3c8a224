#pragma once

#include "solve/first_stage.hpp"

namespace firmgrid {

/// A box around the best point so far, inside which the cuts are trusted (Linderoth and Wright,
/// 2003). It keeps the search from leaping about, and so also keeps each day's basis close.
class TrustRegion {
 public:
  /// `widths` are the sizes' natural measures, of which the box spans its radius each way.
  explicit TrustRegion(std::vector<double> widths);

  /// Moves the box to a point that has not been evaluated, so that the next trial becomes the
  /// centre.
  void reset(const Decisions& centre, double radius);
  /// `value` is the objective at `trial`, with a penalty if it is not `feasible`. `predicted` is
  /// what the cuts promised there.
  void update(const Decisions& trial, double value, bool feasible, double predicted);
  /// As `update`, where links make `value` a poor guide to the trial's sizes. The box follows
  /// `saving` instead: what the cuts now make of those sizes against its own, at their best links.
  void follow(const Decisions& trial, double value, bool feasible, double saving, double promised);
  [[nodiscard]] const Decisions& middle() const { return middle_; }
  void widen() { radius_ *= 2; }

  [[nodiscard]] Box box_within(const Box& domain) const;
  [[nodiscard]] bool covers(const Box& domain) const;
  [[nodiscard]] const Decisions& centre() const { return centre_; }
  /// The objective at the centre; infinite while no feasible point is known.
  [[nodiscard]] double value() const { return feasible_ ? value_ : infinity; }

 private:
  /// Stretches the box along sizes that keep going one way, such as a slow trade between two sites,
  /// and narrows it along those that swing. Returns the step's length, as a radius.
  double reshape(const Decisions& trial);

  std::vector<double> natural_;
  std::vector<double> widths_;
  std::vector<double> last_moves_;
  double radius_ = 1;
  Decisions centre_;
  Decisions middle_;  ///< Of the box. Without links, the centre.
  double value_ = infinity;
  bool feasible_ = false;
};

}  // namespace firmgrid
