#pragma once

#include "model/metric.hpp"

namespace pmsp {

// The unevenness that stays while a replica moves, such as the weeks that one huge job overfills. Heat keeps
// small machines in those weeks until they have frozen there. A multiple of the drift, counted as load,
// drives them out in time, as a Lagrange multiplier would.
class Drift {
public:
    // Moves the estimate of the drift towards this load's unevenness.
    void learn(Shape shape, Array<double> load, double gain) {
        centre(shape, load);
        usual_.resize(load.size());
        // The bias moves by a fifth of the unevenness at a time. More would overshoot.
        const double rate = 0.2 / std::max(gain, 0.7);
        for (int cell = 0; cell < shape.cells(); ++cell) usual_[cell] += rate * (load[cell] - usual_[cell]);
    }

    // The load per cell to count on top of the plan's. Empty when there is nothing to add.
    Array<double> bias(double gain) const {
        Array<double> bias(gain > 0 ? usual_.size() : 0);
        for (int cell = 0; cell < count_of(bias); ++cell) bias[cell] = gain * usual_[cell];
        return bias;
    }

private:
    Array<double> usual_;
};

}  // namespace pmsp
