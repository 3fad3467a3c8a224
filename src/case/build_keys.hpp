// The keys of a `build` table, which assets and lines share.
#pragma once

#include "case/keys.hpp"

namespace firmgrid {

extern const KeysOf<Build> build_keys;

Build read_build(const Section& terms, std::optional<double> discount_rate);

}  // namespace firmgrid
