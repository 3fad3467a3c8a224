// What assets leave to the plan, and how that reaches a day as its parameters.
#pragma once

#include <string>

#include "case/assets.hpp"
#include "operation/affine.hpp"

namespace firmgrid {

enum class Dimension { power, energy, charge_power };

/// Something that may be built. `terms` and `existing` are in the case's units.
struct Size {
  int owner = 0;
  Dimension dimension = Dimension::power;
  Build terms;
  double existing = 0;
};

struct SizeId {
  int index = none;
};

/// New energy = hours * new power.
struct SizeTie {
  int power = 0;
  int energy = 0;
  double hours = 0;
};

enum class Recurrence { year, month, day };

/// A decision that joins days, such as a level at midnight or a month's peak. The plan has one for
/// each year, month or day. In the program's units.
struct Link {
  int owner = 0;
  Recurrence every = Recurrence::day;
  double lower = 0;
  double upper = infinity;
  double cost = 0;  ///< Of a unit, to each day that it covers.
};

struct LinkId {
  int index = none;
};

/// Which decision a parameter of the day stands for.
struct Parameter {
  enum class Source { size, link, next_link };

  Source source = Source::size;
  int index = 0;  ///< Among the sizes, or the links. The next link is that of the next period.
};

/// Holds among the parameters of every day, as a row of the first stage.
struct Requirement {
  Affine figure;  ///< Without inputs.
  double lower = -infinity;
  double upper = infinity;
  bool on_mean = false;  ///< Whether it holds for the mean over the days, rather than for each.
};

/// A day's part of a limit on the year: the mean day's, plus a parameter whose own mean is at most
/// 0.
struct Allowance {
  double mean = 0;
  int extra = 0;
  int row = 0;  ///< The constraint that holds the day to it.
};

/// A store whose level the plan hands from each day to the next. Its parameters count the energy
/// above the store's least level.
struct Carry {
  int store = 0;
  int start = 0;  ///< The parameters at the day's two midnights.
  int end = 0;
  int end_row = 0;              ///< The constraint that holds the day to `end`.
  bool may_end_higher = false;  ///< At no cost.
  Affine room;                  ///< Between the least level and the most.
  /// A representative day keeps its level within this parameter. Each day that it stands for runs
  /// on top of a level of its own, of which the share `kept` is left after a day.
  int height = none;
  double kept = 1;
};

}  // namespace firmgrid
