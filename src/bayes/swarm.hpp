#pragma once

#include "bayes/search.hpp"

namespace firmgrid::bayes {

/// The answer after each evaluation is the least value seen, noise and all.
std::vector<Answer> swarm_search(const Function& function, const Space& space,
                                 const SearchTerms& terms);

}  // namespace firmgrid::bayes
