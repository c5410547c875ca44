#pragma once

#include <complex>

#include "model/metric.hpp"

namespace pmsp {

// A metric that weighs up the directions of the load that moves change least. For example, hours and cost
// rise and fall together, and a cycle has more power at some frequencies than at others. Under the plain
// variance, the large moves that could correct such a direction freeze before the search is cold enough to
// notice it.
class Whitening {
public:
    // Estimated nanoseconds to build one, with a metric.
    static double work(const Problem& problem);

    explicit Whitening(const Problem& problem);

    // A metric in which the directions of least power count up to `boost` times, and those of most power
    // once.
    Metric metric(double boost) const;

private:
    using Complex = std::complex<double>;

    void add_spectrum(const Pattern& pattern, double weight);

    const Problem* problem_;
    int frequencies_;
    Array<Complex> turns_;    // exp(2 pi i t / periods)
    Array<Complex> spectra_;  // per frequency from 1: the resources' covariance in a random plan
};

}  // namespace pmsp
