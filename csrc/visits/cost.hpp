#pragma once

#include <cmath>

#include "visits/model.hpp"

namespace pmsp::visits {

// What a plan costs, or by how much a move changes that. Each term is lower in a better plan.
struct Cost {
    double broken = 0;           // windows, gaps and limits on stops
    double overload = 0;         // hours over a capacity, and clashes of standby assets or with blocked days
    double priced_overload = 0;  // the same, with each cell's overload at its present price
    double changes = 0;          // agreed visits that moved, waiting missed work, and stops beyond the usual
    double production = 0;       // money lost while lines stand still
    double stop_dispersion =
        0;                 // lower when downtime gathers in few stops, which guides the search to empty one
    double peak = 0;       // load above the ceilings
    double level = 0;      // squared deviations of the periods, and the prices that are set against them
    double day_level = 0;  // squared deviations of the days, and the prices that settle ties
};

// The sizes of things in one model, from which temperatures and weights follow.
struct Scales {
    explicit Scales(const Model& model);

    double hours = 1;       // of a usual visit on one day
    double most_hours = 1;  // of the largest
    double clash = 1;       // the overload that a clash counts as
    // Weight times load squared, for a small and a large visit: about the least that moving it can change.
    double small_level = 1;
    double large_level = 1;
    double small_day_level = 1;
    double large_day_level = 1;
    double level_swing = 1;  // more than any one visit can change the level
    // Of a stop, where it costs anything.
    double least_stop = 0;
    double usual_stop = 0;
    double most_stop = 0;
    std::vector<double> stop_sizes;  // by cluster: its usual stop against that of all, and 1 if it has none
};

// Makes one number of a change of cost. A term is made to come first by a weight far above the others.
struct Weights {
    Cost weight;
    Cost noise;  // a change up to this is rounding, and counts as none

    double of(const Cost& change) const {
        const auto term = [&](double Cost::* member) {
            return std::abs(change.*member) > noise.*member ? change.*member * weight.*member : 0.0;
        };
        return term(&Cost::day_level) + term(&Cost::level) + term(&Cost::peak) +
               term(&Cost::stop_dispersion) + term(&Cost::production) + term(&Cost::changes) +
               term(&Cost::priced_overload) + term(&Cost::broken);
    }
};

// The changes that are too small to tell from rounding.
Cost noise_of(const Scales& scales);

// Each term of `one` less that of `two`.
Cost operator-(const Cost& one, const Cost& two);

}  // namespace pmsp::visits
