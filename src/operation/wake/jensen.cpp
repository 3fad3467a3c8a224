#include "operation/wake/jensen.hpp"

#include <algorithm>
#include <cmath>

namespace firmgrid {
namespace {

/// The share of the squared wind speed that a turbine leaves to the next.
double squared_speed_kept(const Farm& farm, int in_a_row) {
  if (in_a_row < 2) return 1;
  const double spacing = farm.row_length / (in_a_row - 1);
  const double decay = 0.5 / std::log(farm.hub_height / farm.roughness);
  const double narrowing = farm.rotor_diameter / (farm.rotor_diameter + 2 * decay * spacing);
  return std::pow(1 - (1 - std::sqrt(1 - farm.thrust)) * narrowing * narrowing, 2);
}

double resource_at(const Farm& farm, double squared_speed) {
  const double start = farm.cut_in * farm.cut_in;
  return (squared_speed - start) / (farm.rated_speed * farm.rated_speed - start);
}

}  // namespace

double wind_resource(const Farm& farm, double speed) {
  return speed > farm.cut_out ? 0 : std::max(0.0, resource_at(farm, speed * speed));
}

double output_of_rows(const Farm& farm, int in_a_row, double resource) {
  const double kept = squared_speed_kept(farm, in_a_row);
  double squared_speed =
      std::lerp(farm.cut_in * farm.cut_in, farm.rated_speed * farm.rated_speed, resource);
  double sum = 0;
  for (int turbine = 0; turbine < in_a_row; ++turbine, squared_speed *= kept) {
    sum += std::clamp(resource_at(farm, squared_speed), 0.0, 1.0);
  }
  return farm.rows * farm.turbine_power * sum;
}

std::vector<double> output_kinks(const Farm& farm, int in_a_row) {
  const double kept = squared_speed_kept(farm, in_a_row);
  std::vector<double> kinks;
  for (int turbine = 0; turbine < in_a_row; ++turbine) {
    for (const double speed : {farm.cut_in, farm.rated_speed}) {
      kinks.push_back(resource_at(farm, speed * speed / std::pow(kept, turbine)));
    }
  }
  return kinks;
}

double farm_output(const Farm& farm, double capacity, double resource) {
  const double in_a_row = capacity / (farm.rows * farm.turbine_power);
  const int fewer = static_cast<int>(std::min(in_a_row, 1e5));
  return std::lerp(output_of_rows(farm, fewer, resource), output_of_rows(farm, fewer + 1, resource),
                   std::min(in_a_row - fewer, 1.0));
}

}  // namespace firmgrid
