#pragma once

#include "search/auto/strategy.hpp"

namespace pmsp {

// Offers the run a first plan: each machine, largest first, goes where it best fits those placed so far.
// It costs about as much as a few evaluations, and gets as far as a cooling that costs hundreds.
void place_largest_first(SearchContext& context);

}  // namespace pmsp
