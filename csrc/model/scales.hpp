#pragma once

#include "model/problem.hpp"

namespace pmsp {

// The plant's own units, from which searches take their temperatures and penalties.
struct Scales {
    // Measures the movable machines. `job` and `energy` are always above 0.
    explicit Scales(const Problem& problem);

    // Per machine: the root of the variance that it would cause alone. Pure limits count a little.
    Array<double> size;
    // Per resource: the amount of a typical large job.
    Array<double> job;
    // The variance that a typical large machine causes alone.
    double energy = 0;
    // A price per unit of overload, high enough that overload comes before the objective.
    double strict_penalty = 0;
};

}  // namespace pmsp
