#pragma once

#include <memory>
#include <vector>

#include "search/anneal/annealer.hpp"

namespace pmsp {

// A terrain, an annealer on it, and a way to steer it.
class Strategy {
public:
    Strategy() = default;
    Strategy(const Strategy&) = delete;
    Strategy& operator=(const Strategy&) = delete;
    virtual ~Strategy() = default;

    // Anneals until the episode's share of the run, and returns the score of the best plan that it met.
    virtual Score anneal(Episode episode) = 0;
};

// What all strategies of one run share.
struct Workshop {
    Workshop(Run& run, Budget& budget);

    Run* run;
    Budget* budget;
    Neighbourhood neighbourhood;
    std::unique_ptr<GramTable> gram;  // null if it would not pay for itself
};

// The variance alone with O(1) deltas, plain or whitened. Both need the Gram table.
std::unique_ptr<Strategy> level_by_gram(Workshop& workshop);
std::unique_ptr<Strategy> level_whitened(Workshop& workshop);  // null if whitening would change little
// The variance, with a price per cell that rises until its limit is met.
std::unique_ptr<Strategy> level_within_limits(Workshop& workshop);
std::unique_ptr<Strategy> level_by_prices(Workshop& workshop);
// Limits, or peaks, by prices that rise at each dead end. Null if moves are limited.
std::unique_ptr<Strategy> break_out(Workshop& workshop);
// The total overload first, for when the limits cannot be met.
std::unique_ptr<Strategy> least_overload(Workshop& workshop);
// The load above ceilings that lie `depth` of the way from the best plan's peaks to the mean.
std::unique_ptr<Strategy> cut_peaks(Workshop& workshop, double depth);

}  // namespace pmsp
