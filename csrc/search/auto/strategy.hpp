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

    // Searches until the turn's share of the run, and returns the score of the best plan that it met.
    virtual Score search(Turn turn) = 0;
    // Whether more time may bring a better plan, even though the strategy does not lead.
    virtual bool is_promising() const { return false; }
};

// What all strategies of one run share.
struct SearchContext {
    // Builds the tables that the budget can pay for. Both arguments must outlive it.
    SearchContext(Run& run, Budget& budget);

    // Whether the best plan breaks a limit, or comes nearer to one than its resource's standard deviation.
    bool limits_are_tight() const;

    Run* run;
    Budget* budget;
    Neighbourhood neighbourhood;
    CostModel cost_model;             // with strict limits; copies share its tables
    std::unique_ptr<GramTable> gram;  // null if it would not pay for itself
    bool brief = false;               // there is work enough only to improve the best plan
};

// Each of these returns null if it does not suit the plant.

// The variance alone with O(1) deltas, plain or whitened.
std::unique_ptr<Strategy> level_by_gram(SearchContext& context);
std::unique_ptr<Strategy> level_whitened(SearchContext& context);
// Limits, or peaks, by prices that rise at each dead end.
std::unique_ptr<Strategy> break_out(SearchContext& context);
// Exact fits under a peak or within the limits, by filling one period after another.
std::unique_ptr<Strategy> pack_periods(SearchContext& context);
// Any feasible plan, by making the load follow the capacity. The plant must have limits.
std::unique_ptr<Strategy> level_headroom(SearchContext& context);

// These suit any plant.

// The variance, with a penalty per cell that rises until its limit is met.
std::unique_ptr<Strategy> level_within_limits(SearchContext& context);
// The total overload first, for when the limits cannot be met.
std::unique_ptr<Strategy> least_overload(SearchContext& context);
// The load above ceilings that lie `depth` of the way from the best plan's peaks to the mean.
std::unique_ptr<Strategy> cut_peaks(SearchContext& context, double depth);

}  // namespace pmsp
