#pragma once

#include "model/problem.hpp"

namespace pmsp {

// The same machines with the same feasible plans, but another objective: the variance of each limited
// resource's load about a target that follows its capacity. Where capacity is scarce, every feasible plan
// lies near that target, so lowering this objective leads to them. The problem must have limits.
Problem with_level_headroom(const Problem& problem);

// Whether some resource has under a tenth more capacity than work, over the whole horizon.
bool capacity_is_scarce(const Problem& problem);

}  // namespace pmsp
