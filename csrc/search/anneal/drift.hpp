#pragma once

#include "model/problem.hpp"

namespace pmsp {

// The part of a replica's unevenness that stays while it moves, such as the weeks that one huge job
// overfills. Heat keeps small machines in those weeks until they have frozen there. Adding a multiple of
// the drift to the load drives them out in time, as a Lagrange multiplier would.
class Drift {
public:
    void forget() { usual_.clear(); }

    // Moves the running average `rate` of the way to this unevenness.
    void follow(std::span<const double> unevenness, double rate) {
        usual_.resize(unevenness.size());
        for (int cell = 0; cell < count_of(usual_); ++cell)
            usual_[cell] += rate * (unevenness[cell] - usual_[cell]);
    }

    // Empty when there is nothing to add.
    Array<double> times(double gain) const {
        Array<double> bias(gain > 0 ? usual_.size() : 0);
        for (int cell = 0; cell < count_of(bias); ++cell) bias[cell] = gain * usual_[cell];
        return bias;
    }

private:
    Array<double> usual_;
};

}  // namespace pmsp
