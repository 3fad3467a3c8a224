#include "history/solar.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace firmgrid {
namespace {

constexpr double degree = std::numbers::pi / 180;

struct Irradiance {
  double ghi = 0;
  double dni = 0;
  double dhi = 0;
};

/// The diffuse share of global irradiance, by the clearness of the sky (Erbs et al., 1982).
double diffuse_share(double k) {
  if (k <= 0.22) return 1 - 0.09 * k;
  return k > 0.8 ? 0.165 : 0.9511 + k * (-0.1604 + k * (4.388 + k * (-16.638 + k * 12.336)));
}

/// ghi = dni cos(zenith) + dhi gives whichever is lacking.
Irradiance all_components(const Weather& weather, const Sun& sun) {
  const double height = std::max(sun.up, 0.0);
  const double ghi =
      weather.ghi.value_or(weather.dni.value_or(0) * height + weather.dhi.value_or(0));
  if (weather.dni)
    return {ghi, *weather.dni, weather.dhi.value_or(std::max(ghi - *weather.dni * height, 0.0))};
  // Near the horizon, dividing by the sun's height would magnify any error.
  if (height < std::sin(3 * degree)) return {ghi, 0, ghi};
  const double clearness = ghi / (sun.irradiance * std::max(height, 0.065));
  const double dhi = std::min(ghi, weather.dhi.value_or(ghi * diffuse_share(clearness)));
  return {ghi, (ghi - dhi) / height, dhi};
}

}  // namespace

// The Astronomical Almanac's short formulas, good to about 0.01 degrees from 1950 to 2050.
Sun sun_at(const Site& site, std::chrono::sys_seconds time) {
  const double days = static_cast<double>(time.time_since_epoch().count()) / 86400 - 10957.5;
  const double anomaly = (357.528 + 0.9856003 * days) * degree;
  const double ecliptic =
      (280.460 + 0.9856474 * days + 1.915 * std::sin(anomaly) + 0.020 * std::sin(2 * anomaly)) *
      degree;
  const double obliquity = (23.439 - 4e-7 * days) * degree;
  const double ascension = std::atan2(std::cos(obliquity) * std::sin(ecliptic), std::cos(ecliptic));
  const double declination = std::asin(std::sin(obliquity) * std::sin(ecliptic));
  const double hour = (280.46061837 + 360.98564736629 * days + site.longitude) * degree - ascension;
  const double latitude = site.latitude * degree;
  const double meridian = std::cos(declination) * std::cos(hour);
  const double distance = 1.00014 - 0.01671 * std::cos(anomaly) - 0.00014 * std::cos(2 * anomaly);
  return {-std::cos(declination) * std::sin(hour),
          std::sin(declination) * std::cos(latitude) - meridian * std::sin(latitude),
          std::sin(declination) * std::sin(latitude) + meridian * std::cos(latitude),
          1366.1 / (distance * distance)};
}

double solar_output(const SolarArray& array, const Sun& sun, const Weather& weather) {
  double incident = weather.poa.value_or(0);
  double reflected = 0;
  if (!weather.poa) {
    const auto [ghi, dni, dhi] = all_components(weather, sun);
    const double flat = std::cos(array.tilt * degree);
    const double ahead =
        sun.east * std::sin(array.azimuth * degree) + sun.north * std::cos(array.azimuth * degree);
    const double facing = std::max(0.0, sun.up * flat + ahead * std::sin(array.tilt * degree));
    // Hay and Davies: the clearer the sky, the more of its light comes from around the sun.
    const double clear = std::min(dni / sun.irradiance, 1.0);
    const double sky =
        dhi * (clear * facing / std::max(sun.up, 0.01745) + (1 - clear) * (1 + flat) / 2);
    incident = dni * facing + sky + ghi * array.albedo * (1 - flat) / 2;
    // ASHRAE's loss at the glass: 0.05 (1 / cos - 1) of the beam.
    reflected = dni * std::min(facing, 0.05 * (1 - facing));
  }
  const double cell = weather.temp_air + incident / (25 + 6.84 * weather.wind_speed);  // Faiman
  return std::max(0.0, (incident - reflected) / 1000 *
                           (1 + array.temperature_coefficient * (cell - 25)) * (1 - array.losses));
}

}  // namespace firmgrid
