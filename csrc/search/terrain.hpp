#pragma once

#include <memory>

#include "model/load_state.hpp"
#include "search/moves.hpp"
#include "search/run.hpp"

namespace pmsp {

// The fixed terrain of searches that do not anneal: overload first, then the objective or its stand-in.
class StrictTerrain {
public:
    explicit StrictTerrain(const Run& run)
        : run_(&run), terrain_(run.problem(), run.scales()), load_(run.problem().cells()) {
        follow_best();
    }

    const LoadTerrain& get() const { return terrain_; }

    // With the peak objective the ceilings follow the best plan. Call it while no state is in use.
    void follow_best() {
        if (!run_->problem().peak()) return;
        run_->problem().fill_load(run_->best(), load_.data());
        terrain_.lower_ceilings(load_.data(), 0.5);
    }

private:
    const Run* run_;
    LoadTerrain terrain_;
    Array<double> load_;
};

// Calls search(states, between) with one state per thread, of the fastest kind that sees the whole
// problem. `between` is to be called between parallel steps.
template <class Search>
void with_states(const Run& run, Search search) {
    constexpr double kMostTableWork = 1e8;
    const Problem& problem = run.problem();
    if (!problem.has_limits() && !problem.peak() && GramTable::build_work(problem) < kMostTableWork) {
        const GramTable table(problem);
        Array<GramState> states(run.settings().threads, GramState(table));
        search(states, [] {});
    } else {
        StrictTerrain terrain(run);
        Array<LoadState> states(run.settings().threads, LoadState(terrain.get()));
        search(states, [&] { terrain.follow_best(); });
    }
}

}  // namespace pmsp
