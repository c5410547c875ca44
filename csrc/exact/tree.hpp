#pragma once

#include "exact/proof.hpp"

namespace pmsp {

struct TreeGoal {
    double target = -kInfinity;  // a feasible plan this good ends the search
    bool feasible_only = false;  // otherwise the least overloaded plan is sought when none is feasible
    std::int64_t nodes = 0;
};

// Branch and bound for any problem, from the plan `initial`.
Proof search_tree(const Problem& problem, std::span<const Gene> initial, const TreeGoal& goal,
                  Control& control);

}  // namespace pmsp
