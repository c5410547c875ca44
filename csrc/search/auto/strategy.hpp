#pragma once

#include <memory>

#include "search/anneal/annealer.hpp"

namespace pmsp {

// One way to search, which `auto` can give shares of the run to.
class Strategy {
public:
    Strategy() = default;
    Strategy(const Strategy&) = delete;
    Strategy& operator=(const Strategy&) = delete;
    virtual ~Strategy() = default;

    // Searches until the episode's share of the run, and returns the score of the best plan that it met.
    virtual Score search(Episode episode) = 0;
};

// What all strategies of one run share.
struct Workshop {
    Workshop(Run& run, Budget& budget);

    // Whether the best plan breaks a limit, or comes nearer to one than its resource's standard deviation.
    bool limits_press() const;

    Run* run;
    Budget* budget;
    Neighbourhood neighbourhood;
    LoadTerrain terrain;              // with strict limits; copies share its tables
    std::unique_ptr<GramTable> gram;  // null if it would not pay for itself
    bool brief = false;               // there is work enough only to mend the best plan
};

// Each of these returns null if it does not suit the plant.

// The variance alone with O(1) deltas, plain or whitened.
std::unique_ptr<Strategy> level_by_gram(Workshop& workshop);
std::unique_ptr<Strategy> level_whitened(Workshop& workshop);
// Limits, or peaks, by prices that rise at each dead end.
std::unique_ptr<Strategy> break_out(Workshop& workshop);

// These suit any plant.

// The variance, with a penalty per cell that rises until its limit is met.
std::unique_ptr<Strategy> level_within_limits(Workshop& workshop);
// The total overload first, for when the limits cannot be met.
std::unique_ptr<Strategy> least_overload(Workshop& workshop);
// The load above ceilings that lie `depth` of the way from the best plan's peaks to the mean.
std::unique_ptr<Strategy> cut_peaks(Workshop& workshop, double depth);

}  // namespace pmsp
