// What is known of the files that providers hand out. They are recognised by content.
#pragma once

#include <map>

#include "history/solar.hpp"
#include "input/series/conventions.hpp"
#include "input/tables/layout.hpp"

namespace firmgrid {

struct Provider {
  std::string name;  ///< Empty if it is not known.
  Conventions conventions;
  bool zone_is_custom = false;  ///< The provider's habit, which the file does not state.
  std::optional<Site> site;
  /// When in its interval irradiance was sampled, in hours; absent if the stamps or the middle.
  std::optional<double> sample_hours;
  std::optional<double> wind_height;
  std::optional<double> rated_kilowatts;  ///< Of the plant whose output the file gives.
  int main_column = none;                 ///< What a planner most likely wants.
  std::map<int, double> missing_from;     ///< By column: this and above marks a missing value.
  std::vector<int> ending_columns;        ///< Means of the interval before their stamp.
};

/// Also gives the layout the titles and units that the provider keeps elsewhere.
Provider recognise_provider(const Table& table, Layout& layout);

}  // namespace firmgrid
