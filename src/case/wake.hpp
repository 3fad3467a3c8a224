// How the turbines of a wind farm shade one another. Powers are in the case's unit.
#pragma once

#include <optional>
#include <vector>

#include "base/basics.hpp"

namespace firmgrid {

/// output <= capacity * (the farm's capacity) + resource * (its profile) + constant
struct Facet {
  double capacity = 0;
  double resource = 0;
  double constant = 0;

  [[nodiscard]] double at(double farm_capacity, double profile) const {
    return capacity * farm_capacity + resource * profile + constant;
  }
};

/// Rows of like turbines, evenly spaced along the wind. In metres, and metres a second.
struct Farm {
  int rows = 1;
  double row_length = 0;
  double turbine_power = 0;
  double rotor_diameter = 0;
  double hub_height = 0;
  double thrust = 0;
  double roughness = 0;
  double cut_in = 0;
  double rated_speed = 0;
  double cut_out = 0;
};

/// How well the facets of a described farm stand for its simulation.
struct EnvelopeError {
  int hull_facets = 0;
  double selection = 0;  ///< The most by which the kept facets exceed the hull, over its top.
  double mean = 0;       ///< The share by which they overstate output, over all sizes and speeds.
};

struct Wake {
  std::vector<Facet> facets;
  std::optional<Farm> farm;  ///< Absent if the facets came from a file.
  EnvelopeError error;
};

}  // namespace firmgrid
