#include "methods/method_type.hpp"

namespace firmgrid {

// One line registers the function `MethodType NAME_method()`.
#define FIRMGRID_METHODS(METHOD) \
  METHOD(deterministic)          \
  METHOD(stochastic)             \
  METHOD(robust)                 \
  METHOD(wasserstein)            \
  METHOD(moment)                 \
  METHOD(endogenous)             \
  METHOD(bayesian)

#define FIRMGRID_DECLARE(name) MethodType name##_method();
FIRMGRID_METHODS(FIRMGRID_DECLARE)

#define FIRMGRID_CALL(name) name##_method(),
std::vector<MethodType> method_types() { return {FIRMGRID_METHODS(FIRMGRID_CALL)}; }

}  // namespace firmgrid
