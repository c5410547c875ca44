#pragma once

#include "search/auto/strategy.hpp"
#include "search/auto/tuning.hpp"

namespace pmsp {

// Strategies that take turns at one run. The one that has met the best plan leads.
class Race {
public:
    explicit Race(Run& run)
        : run_(&run),
          gain_(count_of(run.problem().movable()) >= tuning::kLeastMachinesForDrift ? tuning::kDriftGain
                                                                                    : 0) {}

    // Takes over a strategy, gives it this share of the run, and returns it. A null strategy is passed over.
    Strategy* enter(std::unique_ptr<Strategy> strategy, double share) {
        Strategy* entrant = entrants_.emplace_back(std::move(strategy)).get();
        give(entrant, {.until = after(share), .gain = gain_});
        return entrant;
    }

    // Gives an entrant a turn, unless it is null or the run is already past the turn's end.
    void give(Strategy* entrant, const Turn& turn) {
        if (entrant == nullptr) return;
        const bool runs = run_->done() < turn.until && !run_->finished();
        const Score score = runs ? entrant->search(turn) : Score{};
        if (leader_ == nullptr || score < leading_) {
            leader_ = entrant;
            leading_ = score;
        }
    }

    // Whether the plant has machines enough for coolings to follow the Drift.
    bool follows_drift() const { return gain_ > 0; }
    // The entrant that has met the best plan, or null if there is none yet.
    Strategy* leader() const { return leader_; }
    // Gives the leader the run up to this share.
    void back_leader(double until) { give(leader_, {.until = until, .gain = gain_}); }

    // Gives the rest of the run to a cooling from the best plan: by `polisher`, or else by the leader.
    void polish(Strategy* polisher = nullptr) {
        give(polisher != nullptr ? polisher : leader_, {.reheat = tuning::kPolishHeat});
    }

    // The share of the run that is done once this much more is, at most 1.
    double after(double share) const { return std::min(1.0, run_->done() + share); }

private:
    Run* run_;
    double gain_;
    std::vector<std::unique_ptr<Strategy>> entrants_;
    Strategy* leader_ = nullptr;
    Score leading_;
};

}  // namespace pmsp
