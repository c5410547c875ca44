#pragma once

#include <complex>

#include "model/metric.hpp"

namespace pmsp {

// Moves change some directions of the load far less than others: hours and cost rise and fall together, and
// a cycle is loud at some frequencies and quiet at others. By the time a search is cold enough to notice a
// quiet direction, the only moves large enough to mend it have frozen. Whitening weighs such directions up.
class Whitening {
public:
    static double work(const Problem& problem);

    explicit Whitening(const Problem& problem);

    // The quietest directions count up to `boost` times as much as in the objective, the loudest once.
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
