#pragma once

#include "people/model.hpp"

namespace pmsp::people {

// A time before which no schedule ends, or kNever if none ends within the horizon. It takes the longest chain
// of jobs through the hours in which their crews are in, and then raises the end for as long as some
// bottleneck has more work in some window than its people have hours.
int earliest_end(const Model& model);

}  // namespace pmsp::people
