#pragma once

#include "model/rng.hpp"
#include "search/control.hpp"
#include "search/pack/packing.hpp"

namespace pmsp {

// What one beam search came to.
struct Packed {
    Array<int> periods;  // in which each job begins; empty unless all were placed
    double share = 0;    // of the jobs' load that it had placed when it ended
    double work = 0;     // in estimated nanoseconds
};

// Looks for a way to place every job of a Packing within `room`, by beam search.
//
// Each step adds one job to each partial plan, in the first period that still has room. Room that is left
// behind is waste, and a plan dies once it has wasted more than all jobs together can spare. That makes the
// search strongest where the fit is tightest. The `width` most promising plans go on to the next step.
// A failure proves nothing. The search gives up early if `control` halts.
Packed pack_by_beam(const Packing& packing, const Array<Packing::Units>& room, int width, Rng rng,
                    Control& control);

}  // namespace pmsp
