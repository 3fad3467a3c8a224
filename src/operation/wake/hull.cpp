#include "operation/wake/hull.hpp"

#include <libqhull_r/libqhull_r.h>

#include <cstdio>
#include <memory>
#include <stdexcept>
#include <string>

namespace firmgrid {

std::vector<Facet> upper_facets(std::vector<double> points) {
  points.insert(points.end(), {0.5, 0.5, -1});  // So that the hull is never flat.
  const auto release = [](qhT* hull) {
    int blocks = 0;
    int bytes = 0;
    qh_freeqhull(hull, False);
    qh_memfreeshort(hull, &blocks, &bytes);
  };
  qhT state;
  qh_zero(&state, stderr);
  const std::unique_ptr<qhT, decltype(release)> hull(&state, release);
  std::string options = "qhull Q12 Pp";  // Nearly flat regions may merge, without remark.
  if (qh_new_qhull(hull.get(), 3, count(points) / 3, points.data(), False, options.data(), nullptr,
                   stderr) != 0) {
    throw std::runtime_error("Qhull could not find the hull of a wind farm's output");
  }
  std::vector<Facet> facets;
  for (const facetT* facet = hull->facet_list; facet != nullptr && facet->next != nullptr;
       facet = facet->next) {
    const double up = facet->normal[2];
    if (up > 1e-7)
      facets.push_back({-facet->normal[0] / up, -facet->normal[1] / up, -facet->offset / up});
  }
  return facets;
}

}  // namespace firmgrid
