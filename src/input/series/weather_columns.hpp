// The columns of weather in a table: their names, heights and units.
#pragma once

#include "history/raw_series.hpp"
#include "input/tables/layout.hpp"

namespace firmgrid {

/// The column of "ghi", "dni", "dhi", "poa", "temp_air" or "wind_speed", by any provider's name. Of
/// several winds, it is the one nearest to `wind_height` in metres.
int weather_column(const Layout& layout, std::string_view field, double wind_height = 100);

/// In metres, from a title such as "WS10m", "wind_speed_100m (km/h)" or "Wind at 33 ft".
std::optional<double> height_in(std::string_view title);

/// Into W/m2, degrees Celsius or m/s. A stated unit that is none of the field's is warned of.
void to_weather_units(RawSeries& raw, std::string_view field);

}  // namespace firmgrid
