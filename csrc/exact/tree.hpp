#pragma once

#include "exact/proof.hpp"

namespace pmsp {

// When a tree search ends. It visits at most `nodes` nodes.
struct TreeGoal {
    double target = -kInfinity;  // a feasible plan this good ends the search
    bool feasible_only = false;  // otherwise the least overloaded plan is sought when none is feasible
    std::int64_t nodes = 0;
};

// Branch and bound for any problem, from the plan `initial`.
Proof search_tree(const Problem& problem, std::span<const Option> initial, const TreeGoal& goal,
                  Control& control);

}  // namespace pmsp
