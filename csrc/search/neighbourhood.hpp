#pragma once

#include "model/scales.hpp"

namespace pmsp {

// Two machines with one pattern and unequal scales. The closer they are, the smaller the step that
// exchanging their options makes.
struct Twins {
    int first;
    int second;
};

// Which machines are worth moving, and moving together.
struct Neighbourhood {
    Neighbourhood(const Problem& problem, const Scales& scales);

    Array<int> by_size;       // movable machines, largest first
    Array<Twins> twins;       // closest first
    bool restricted = false;  // some machine has options that are not allowed, or moves are limited
};

}  // namespace pmsp
