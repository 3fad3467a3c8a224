// Column titles, and the units in them.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace firmgrid {

/// In lower case, without spaces, ASCII punctuation or superscripts: "G(h)" is "gh".
std::string folded(std::string_view title);
/// Whether the title has one of the space-separated, lower-case `words`. "HourEnding" has two.
bool has_word(std::string_view title, std::string_view words);
/// Whether the folded title is one of the space-separated `names`.
bool is_one_of(std::string_view title, std::string_view names);

std::string_view unbracketed(std::string_view text);
bool is_unit(std::string_view text);
/// "kWh" from "Usage (kWh)", "load [kWh] x" or "load_kwh"; empty if the title names none.
std::string unit_in(std::string_view title);
/// Without its unit in brackets.
std::string_view bare_title(std::string_view title);

struct PowerUnit {
  double kilowatts = 1;
  bool per_interval = false;  ///< An energy, such as kWh.
};

std::optional<PowerUnit> power_unit_named(std::string_view unit);
/// In a case's `power_unit`.
inline double kilowatts_in(std::string_view power_unit) { return power_unit == "kW" ? 1 : 1000; }

}  // namespace firmgrid
