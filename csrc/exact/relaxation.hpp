#pragma once

#include <vector>

#include "search/control.hpp"

namespace pmsp {

struct Relaxed {
    double bound = 0;
    std::vector<double> prices;  // per cell: those that prove the bound, if it is above 0
};

// The convex relaxation, in which a machine may split itself between its options. However little of it is
// solved, the bound is proven. With `limits_only` the objective counts as 0, so that a bound above 0 proves
// that no plan is feasible. `effort` scales the work, and `known` is a bound that is not worth matching.
Relaxed relax(const Problem& problem, bool limits_only, double known, double effort, Control& control);

}  // namespace pmsp
