#pragma once

#include <span>

#include "model/array.hpp"
#include "model/rng.hpp"
#include "search/ga/settings.hpp"

namespace pmsp {

// Draws parents, given each member's cost.
class Selector {
public:
    explicit Selector(Selection selection) : selection_(selection) {}

    // Sets the members' costs, lower being better. They must outlive the draws.
    void prepare(std::span<const double> costs);
    // The index of a parent.
    int draw(Rng& rng) const;

private:
    Selection selection_;
    std::span<const double> costs_;
    Array<double> wheel_;  // cumulative chances
    Array<int> order_;
};

}  // namespace pmsp
