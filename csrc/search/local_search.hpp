#pragma once

#include <optional>

#include "model/gram_state.hpp"
#include "model/load_state.hpp"
#include "model/overload_tally.hpp"
#include "search/member.hpp"
#include "search/neighbourhood.hpp"

namespace pmsp {

// The local search of `memetic`, `tabu`, `pso` and `aco`, with a state of each kind for each thread. It uses
// the faster GramState until limits get in the way, and under the peak objective for every other round.
// Otherwise it uses a LoadState, with penalties for overload that adapt between rounds.
class LocalSearch {
public:
    // The run must outlive it.
    explicit LocalSearch(Run& run);
    LocalSearch(const LocalSearch&) = delete;
    LocalSearch& operator=(const LocalSearch&) = delete;

    const Neighbourhood& neighbourhood() const { return neighbourhood_; }
    // Whether this round uses the GramState.
    bool by_gram() const { return by_gram_; }

    // Calls use(state), with this round's kind of state set to the plan.
    template <class Use>
    void visit(std::span<const Option> plan, int worker, Use use) {
        Worker& own = workers_[worker];
        if (by_gram_) {
            own.visit(gram_states_[worker], plan, use);
            check_limits(own, gram_states_[worker].plan());
        } else {
            own.visit(own.priced, plan, use);
            own.overloads.count(own.priced.load());
        }
    }
    // The same, always with a state that holds loads.
    template <class Use>
    void visit_loads(std::span<const Option> plan, int worker, Use use) {
        workers_[worker].visit(workers_[worker].priced, plan, use);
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
        void visit(AnyState& state, std::span<const Option> plan, Use use) {
            state.reset(plan);
            use(state);
            work += state.work();
        }

        LoadState priced, strict;
        OverloadTally overloads;  // of this round's plans
        std::int64_t work = 0;
        bool limits_bind = false;  // a plan would have been the best, but for its overload
    };

    void check_limits(Worker& worker, std::span<const Option> plan) const;
    void adapt_prices();
    void follow_peak();

    Run* run_;
    Neighbourhood neighbourhood_;
    std::optional<GramTable> table_;
    CostModel priced_, strict_;
    Array<GramState> gram_states_;
    Array<Worker> workers_;
    bool by_gram_ = false;
};

}  // namespace pmsp
