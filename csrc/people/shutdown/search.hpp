#pragma once

#include "people/run.hpp"

namespace pmsp::people {

// Ends the last job as soon as it can, after seating as many jobs and missing deadlines by as little as it
// can. An iteration is one schedule. It stops at a schedule with no such fault that ends by `good_enough`.
// `start` may hold a time for each job, whose order is tried first. However soon it is halted, it gives a
// whole timetable.
Outcome search_shutdown(const Model& model, std::span<const int> start, int good_enough,
                        const Request& request, Control& control);

}  // namespace pmsp::people
