#pragma once

#include "model/problem.hpp"

namespace pmsp {

// What a replica has learnt from its loads so far, as a bias: a load per cell that it treats as real.
//
// Its drift is the unevenness that stays while it moves, such as the weeks that one huge job overfills. Heat
// keeps small machines in those weeks until they have frozen there; a multiple of the drift drives them out
// in time. Its prices rise in cells that are over their limit. Both act as Lagrange multipliers do, and
// leave the terrain as smooth as it was.
class Bias {
public:
    struct Rule {
        double gain = 0;  // how many times the drift counts
        bool priced = false;

        explicit operator bool() const { return gain > 0 || priced; }
    };

    void learn(const Problem& problem, Array<double> load, Rule rule);
    // Empty when there is nothing to add.
    Array<double> under(Rule rule) const;

private:
    Array<double> drift_;
    Array<double> prices_;
};

}  // namespace pmsp
