// A renewable's `wake`: a file of facets, or the description of a wind farm.
#pragma once

#include "case/keys.hpp"
#include "case/study.hpp"

namespace firmgrid {

extern const KeyTable facet_keys;
extern const KeysOf<Farm> farm_keys;

/// Also sets the plant's profile and the range of its sizes, if the wake describes a farm.
void read_wake(const Section& owner, Study& study, Renewable& plant);

}  // namespace firmgrid
