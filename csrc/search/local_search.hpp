#pragma once

#include <optional>

#include "model/gram_state.hpp"
#include "model/load_state.hpp"
#include "model/overload_tally.hpp"
#include "search/member.hpp"
#include "search/neighbourhood.hpp"

namespace pmsp {

// What the searches that do not anneal walk on, with a state of each kind for each thread.
//
// The variance alone is far the fastest to search, so it serves until limits get in the way, and under the
// peak objective for every other round. Otherwise loads are searched, at a price for overload that adapts.
class Terrain {
public:
    explicit Terrain(Run& run);
    Terrain(const Terrain&) = delete;
    Terrain& operator=(const Terrain&) = delete;

    const Neighbourhood& neighbourhood() const { return neighbourhood_; }
    bool by_gram() const { return by_gram_; }

    // Calls use(state), with this round's kind of state set to the plan.
    template <class Use>
    void visit(std::span<const Gene> genes, int worker, Use use) {
        Worker& own = workers_[worker];
        if (by_gram_) {
            own.visit(gram_states_[worker], genes, use);
            check_limits(own, gram_states_[worker].genes());
        } else {
            own.visit(own.priced, genes, use);
            own.overloads.count(own.priced.load());
        }
    }
    // The same, always with a state that holds loads.
    template <class Use>
    void visit_loads(std::span<const Gene> genes, int worker, Use use) {
        workers_[worker].visit(workers_[worker].priced, genes, use);
    }

    // Takes a member's plan downhill, repairs it if it is overloaded, and scores it.
    void improve(Member& member, int worker, Rng& rng);

    // Ends a parallel round of so many iterations, whose plans have been offered to the run.
    void end_round(int iterations);
    // The run's stop rules. If the user set none: a budget of work, or at most so many iterations.
    bool finished(double most_iterations);

private:
    struct alignas(64) Worker {
        template <class AnyState, class Use>
        void visit(AnyState& state, std::span<const Gene> genes, Use use) {
            state.reset(genes);
            use(state);
            work += state.work();
        }

        LoadState priced, strict;
        OverloadTally overloads;  // of this round's plans
        std::int64_t work = 0;
        bool limits_bind = false;  // a plan would have been the best, but for its overload
    };

    void check_limits(Worker& worker, std::span<const Gene> genes) const;
    void adapt_prices();
    void follow_peak();

    Run* run_;
    Neighbourhood neighbourhood_;
    std::optional<GramTable> table_;
    LoadTerrain priced_, strict_;
    Array<GramState> gram_states_;
    Array<Worker> workers_;
    bool by_gram_ = false;
};

}  // namespace pmsp
