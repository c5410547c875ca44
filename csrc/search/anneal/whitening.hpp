#pragma once

#include "model/gram_table.hpp"

namespace pmsp {

// Hours and cost rise and fall together, so every move changes their sum much and their difference little.
// By the time a search is cold enough to notice the difference, the only moves large enough to mend it have
// frozen. Whitening weighs such weak directions up while it is hot, and fades as it cools.
class Whitening {
public:
    explicit Whitening(GramTable& table);

    // Whether some direction is much weaker than the strongest.
    bool matters() const;
    // The weakest directions count up to `boost` times; 1 restores the true objective. Returns whether
    // the table was rebuilt, which small changes are not worth.
    bool set_boost(double boost);

private:
    Array<double> metric_for(double boost) const;

    GramTable* table_;
    int resources_;
    Array<double> covariance_;  // scaled so that the strongest direction has about 1
    double boost_ = 1;
};

}  // namespace pmsp
