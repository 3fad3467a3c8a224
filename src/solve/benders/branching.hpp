#pragma once

#include "solve/benders/search.hpp"

namespace firmgrid {

/// Takes a search from its relaxed optimum to whole units, by branch and bound on their counts.
/// Every cut holds in the whole tree, so a branch starts with all that the others have learnt.
void branch_on_units(Search& search, double gap);

}  // namespace firmgrid
