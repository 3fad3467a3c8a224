#include "operation/wake/envelope.hpp"

#include <algorithm>
#include <cmath>

#include "operation/wake/hull.hpp"
#include "operation/wake/jensen.hpp"

namespace firmgrid {
namespace {

/// Capacity and resource, each as a share of its largest.
struct Place {
  double capacity = 0;
  double resource = 0;
};

double height(const Facet& facet, const Place& place) {
  return facet.at(place.capacity, place.resource);
}

/// The simulation is linear between these points, so their hull is its exact concave envelope.
std::vector<double> surface_points(const Farm& farm, int most_in_a_row, double most_resource) {
  std::vector<double> points;
  for (int n = 0; n <= most_in_a_row; ++n) {
    std::vector<double> resources = output_kinks(farm, n);
    std::erase_if(resources, [&](double r) { return r <= 0 || r >= most_resource; });
    resources.insert(resources.end(), {0, most_resource});
    for (const double resource : resources) {
      points.insert(points.end(), {static_cast<double>(n) / most_in_a_row, resource / most_resource,
                                   output_of_rows(farm, n, resource)});
    }
  }
  return points;
}

/// The corners of the part of the unit square in which `facet` is the lowest of `facets`.
std::vector<Place> cell_of(const Facet& facet, const std::vector<Facet>& facets) {
  std::vector<Place> cell{{0, 0}, {1, 0}, {1, 1}, {0, 1}};
  for (const Facet& other : facets) {
    std::vector<Place> clipped;
    for (int i = 0; i < count(cell); ++i) {
      const Place& a = cell[i];
      const Place& b = cell[(i + 1) % cell.size()];
      const double room_a = height(other, a) - height(facet, a);
      const double room_b = height(other, b) - height(facet, b);
      if (room_a >= 0) clipped.push_back(a);
      if (room_a * room_b >= 0) continue;
      const double share = room_a / (room_a - room_b);
      clipped.push_back(
          {std::lerp(a.capacity, b.capacity, share), std::lerp(a.resource, b.resource, share)});
    }
    cell = std::move(clipped);
  }
  return cell;
}

/// The paper's Algorithm 1: from a flat lid, add the facet that cuts deepest into a vertex of what
/// has been kept. Returns the depth of the deepest cut that is left.
double select_facets(const std::vector<Facet>& hull, double tolerance, std::vector<Facet>& kept) {
  kept = {{0, 0, 1}};
  while (true) {
    double deepest = 0;
    const Facet* chosen = nullptr;
    for (const Facet& facet : kept) {
      for (const Place& vertex : cell_of(facet, kept)) {
        for (const Facet& other : hull) {
          const double depth = height(facet, vertex) - height(other, vertex);
          if (depth <= deepest) continue;
          deepest = depth;
          chosen = &other;
        }
      }
    }
    if (chosen == nullptr || deepest <= std::max(tolerance, 1e-9)) return deepest;
    kept.push_back(*chosen);
  }
}

double mean_error(const Wake& wake, const Farm& farm, int most_in_a_row, double most_resource) {
  constexpr int speeds = 200;
  double simulated = 0;
  double enveloped = 0;
  for (int n = 1; n <= most_in_a_row; ++n) {
    for (int i = 1; i <= speeds; ++i) {
      const double resource = wind_resource(farm, farm.cut_out * i / speeds);
      if (resource > most_resource) continue;
      simulated += output_of_rows(farm, n, resource);
      enveloped += envelope_output(wake.facets, n * farm.rows * farm.turbine_power, resource);
    }
  }
  return simulated > 0 ? enveloped / simulated - 1 : 0;
}

}  // namespace

Wake wake_envelope(const Farm& farm, double most_capacity, double most_resource, double tolerance) {
  const double row_set = farm.rows * farm.turbine_power;  // One more turbine in every row.
  const int most_in_a_row =
      std::max(1, static_cast<int>(std::ceil(most_capacity / row_set - 1e-9)));
  std::vector<double> points = surface_points(farm, most_in_a_row, most_resource);
  double top = 0;
  for (int z = 2; z < count(points); z += 3) top = std::max(top, points[z]);
  for (int z = 2; z < count(points); z += 3) points[z] /= top;
  const std::vector<Facet> hull = upper_facets(std::move(points));

  Wake wake{.farm = farm};
  wake.error = {count(hull), select_facets(hull, tolerance, wake.facets)};
  const auto scaled = [&](double value, double unit) {
    return std::abs(value) < 1e-12 ? 0 : value * top / unit;
  };
  for (Facet& facet : wake.facets) {
    facet = {scaled(facet.capacity, most_in_a_row * row_set), scaled(facet.resource, most_resource),
             scaled(facet.constant, 1)};
  }
  wake.error.mean = mean_error(wake, farm, most_in_a_row, most_resource);
  return wake;
}

double envelope_output(const std::vector<Facet>& facets, double capacity, double profile) {
  double output = capacity * profile;
  for (const Facet& facet : facets) output = std::min(output, facet.at(capacity, profile));
  return std::max(output, 0.0);
}

}  // namespace firmgrid
