#pragma once

#include "visits/run.hpp"

// The stages of a search of single visits. Each goes on from the run's present plan, takes at most `share` of
// the budget that is left, and leaves a plan that is no worse in the terms that come before its own.
namespace pmsp::visits {

// Mends broken windows, gaps and limits on stops, as far as it can. It is not bound by the budget.
void repair(Run& run);
// Lets only the `most_moved` groups move that gain the most, or that must.
void choose_movers(Run& run);
// Lowers the overload, with prices on overloaded cells that grow and fade. It ends when none is left.
void fit(Run& run, double share);
// Lowers the cost of lost production.
void cheapen_stops(Run& run, double share);
// Levels the periods, with an eye on the days.
void level_periods(Run& run, double share);
// Lowers the highest loads.
void lower_peaks(Run& run, double share);
// Levels the days and takes back needless moves, without making the periods less level.
void level_days(Run& run, double share);
// Re-plans every group once as shortest paths, outside the budget, so that a search that was cut short leaves
// no move that gains nothing. It skips a plan so large that this would overrun a time limit.
void settle(Run& run);

// Runs all stages, again and again while the budget lasts and the plan gains. The result is `run.best()`.
void search(Run& run);

}  // namespace pmsp::visits
