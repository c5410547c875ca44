#pragma once

#include <optional>
#include <vector>

#include "search/control.hpp"

namespace pmsp {

// A lower bound on the objective of every feasible plan.
struct Relaxed {
    double bound = 0;
    std::vector<double> prices;  // per cell: those that prove the bound, if it is above 0
};

// The convex relaxation, in which a machine may split itself between its options. However little of it is
// solved, the bound is proven. With `limits_only` the objective counts as 0, so that a bound above 0 proves
// that no plan is feasible. `known` is a bound that is not worth matching. `work` is in estimated seconds, by
// default an amount that suits the problem.
Relaxed relax(const Problem& problem, bool limits_only, double known, std::optional<double> work,
              Control& control);

}  // namespace pmsp
