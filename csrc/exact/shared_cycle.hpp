#pragma once

#include "exact/proof.hpp"

namespace pmsp {

// Machines that share one cycle, with nothing to tell the periods apart. With z[s] the summed scales at
// option s, the objective is z'Rz for the cycle's autocovariance R, a symmetric circulant given by one row.
struct SharedCycle {
    std::vector<double> covariance;
    std::vector<double> scales;  // largest first
    // Per machine, for it and those after it: a positive semidefinite circulant, taken out of R for the
    // bound.
    std::vector<std::vector<double>> convex;
};

// Branch and bound from the plan `initial`. A plan as good as `target` ends it.
Proof search_shared_cycle(const SharedCycle& cycle, std::vector<int> initial, double target,
                          std::int64_t nodes, Control& control);

}  // namespace pmsp
