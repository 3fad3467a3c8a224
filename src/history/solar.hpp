// Solar output from the weather. docs/input-files.md names the models.
#pragma once

#include <chrono>
#include <optional>

namespace firmgrid {

struct Site {
  double latitude = 0;
  double longitude = 0;  ///< East is positive.
};

/// Angles are in degrees.
struct SolarArray {
  double tilt = 0;
  double azimuth = 180;  ///< Clockwise from north.
  double albedo = 0.2;
  double losses = 0.14;
  double temperature_coefficient = -0.0037;
};

/// Irradiance is in W/m2. It needs `poa`, `ghi`, or both `dni` and `dhi`.
struct Weather {
  std::optional<double> ghi;
  std::optional<double> dni;
  std::optional<double> dhi;
  std::optional<double> poa;  ///< On the plane of the array.
  double temp_air = 20;
  double wind_speed = 1;
};

/// A unit vector toward the sun, and its irradiance above the air.
struct Sun {
  double east = 0;
  double north = 0;
  double up = 0;
  double irradiance = 0;
};

Sun sun_at(const Site& site, std::chrono::sys_seconds time);

/// Per unit of the array's rated power.
double solar_output(const SolarArray& array, const Sun& sun, const Weather& weather);

}  // namespace firmgrid
