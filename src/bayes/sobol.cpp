#include "bayes/sobol.hpp"

#include <boost/math/special_functions/erf.hpp>
#include <boost/random/sobol.hpp>

#include <numbers>

namespace firmgrid::bayes {

Matrix sobol_points(int dimensions, int points, std::mt19937_64& random) {
  std::vector<std::uint64_t> shifts(dimensions);
  for (std::uint64_t& shift : shifts) shift = random();
  boost::random::sobol sequence(dimensions);
  Matrix result(dimensions, points);
  for (int p = 0; p < points; ++p) {
    // Boost leaves out the first point, the origin, without which the rest are not balanced.
    for (int d = 0; d < dimensions; ++d)
      result(d, p) = std::ldexp(
          static_cast<double>(((p == 0 ? 0 : sequence()) ^ shifts[d]) >> 12U) + 0.5, -52);
  }
  return result;
}

Matrix sobol_normals(int dimensions, int points, std::mt19937_64& random) {
  using Quick = boost::math::policies::policy<boost::math::policies::promote_double<false>>;
  return sobol_points(dimensions, points, random).unaryExpr([](double u) {
    return -std::numbers::sqrt2 * boost::math::erfc_inv(2 * u, Quick());
  });
}

}  // namespace firmgrid::bayes
