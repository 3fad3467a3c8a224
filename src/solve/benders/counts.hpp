#pragma once

#include <optional>

#include "solve/first_stage.hpp"

namespace firmgrid {

/// The whole numbers on which the search branches.
///
/// Like candidates at many sites stand in for one another, so ruling out a fraction at one site
/// only moves it to the next. What costs money is how many there are. So the counts are each
/// family's total, then those of its halves, and so on down to single sizes.
///
/// A domain is a `Box` with an entry for each size, and after them one for each count of several.
class Counts {
 public:
  /// Keeps a reference to `first_stage`.
  Counts(const FirstStage& first_stage, const DayProgram& program);

  /// The sizes in each count of several.
  [[nodiscard]] const std::vector<std::vector<int>>& sums() const { return sums_; }
  [[nodiscard]] Box whole_domain() const;

  /// Splits `domain` at the broadest count that is fractional at `point`, the nearer side first.
  [[nodiscard]] std::optional<std::pair<Box, Box>> split(const Box& domain,
                                                         const Decisions& point) const;
  /// A point in whole units near `point`, with each family's total as near as can be.
  [[nodiscard]] Decisions rounded(const Decisions& point) const;

 private:
  struct Count {
    std::vector<int> sizes;
    int depth = 0;
    int entry = 0;  ///< In a domain.
  };

  void add_halves(std::span<const int> sizes, int depth);
  [[nodiscard]] double value(const Count& count, const Decisions& point) const;
  void round_to(const Count& count, double total, const Decisions& point, Decisions& whole) const;

  const FirstStage& first_stage_;
  std::vector<Count>
      counts_;  ///< Each followed by its first half, with all below, then its second.
  std::vector<std::vector<int>> sums_;
};

}  // namespace firmgrid
