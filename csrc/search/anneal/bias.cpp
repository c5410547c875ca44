#include "search/anneal/bias.hpp"

#include "model/metric.hpp"

namespace pmsp {
namespace {

// The bias moves by this part of what it reacts to at each temperature. More would overshoot.
constexpr double kRate = 0.2;

}  // namespace

void Bias::learn(const Problem& problem, Array<double> load, Rule rule) {
    drift_.resize(load.size());
    prices_.resize(load.size());
    for (int cell = 0; rule.priced && cell < problem.cells(); ++cell) {
        prices_[cell] = std::max(0.0, prices_[cell] + (kRate * (load[cell] - problem.capacity()[cell])));
        load[cell] += prices_[cell];
    }
    centre(problem.shape(), load);
    const double rate = kRate / std::max(rule.gain, 0.7);
    for (int cell = 0; cell < problem.cells(); ++cell) drift_[cell] += rate * (load[cell] - drift_[cell]);
}

Array<double> Bias::under(Rule rule) const {
    Array<double> bias(rule ? drift_.size() : 0);
    for (int cell = 0; cell < count_of(bias); ++cell) bias[cell] = prices_[cell] + (rule.gain * drift_[cell]);
    return bias;
}

}  // namespace pmsp
