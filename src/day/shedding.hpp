#pragma once

#include <optional>

#include "day/working_day.hpp"

namespace firmgrid {

/// Chooses the shedding columns of a working day. Of a thousand loads, only the few nearest to a
/// limit are worth shedding for it, and the rest would slow every iteration.
class Shedding {
 public:
  explicit Shedding(const ReducedDay& reduced);

  /// With few loads, letting all of them shed is quicker than asking which must.
  [[nodiscard]] bool is_selective() const;
  /// Adds the loads that best relieve the row, until they could take away its `excess`. False if
  /// there are none to add.
  bool cover(WorkingDay& day, const RowId& row, double excess);
  /// Adds variables whose reduced cost is negative. False if there are none.
  bool add_paying(WorkingDay& day);
  /// False if none was left out.
  bool add_all(WorkingDay& day) const;

 private:
  /// The quantities that relieve a limit, with the relief of a unit, the greatest first.
  const std::vector<lp::Entry>& reliefs(int limit);
  template <class Predicate>
  bool add_where(WorkingDay& day, Predicate wanted) const;

  const ReducedDay& reduced_;
  std::vector<int> quantities_;
  std::vector<std::optional<std::vector<lp::Entry>>> reliefs_;  ///< By limit, once asked for.
};

}  // namespace firmgrid
