#pragma once

#include "search/auto/strategy.hpp"

namespace pmsp {

// Strategies that take turns at one run. The one that has met the best plan leads.
class Race {
public:
    explicit Race(Run& run)
        : run_(&run), gain_(count_of(run.problem().movable()) >= kLeastForDrift ? kDriftGain : 0) {}

    // Gives a newcomer this share of the run. It may be null.
    Strategy* enter(std::unique_ptr<Strategy> strategy, double share) {
        Strategy* entrant = entrants_.emplace_back(std::move(strategy)).get();
        give(entrant, {.until = after(share), .gain = gain_});
        return entrant;
    }

    void give(Strategy* entrant, const Episode& episode) {
        if (entrant == nullptr) return;
        const bool runs = run_->done() < episode.until && !run_->finished();
        const Score score = runs ? entrant->search(episode) : Score{};
        if (leader_ == nullptr || score < leading_) {
            leader_ = entrant;
            leading_ = score;
        }
    }

    bool follows_drift() const { return gain_ > 0; }
    Strategy* leader() const { return leader_; }
    void back_leader(double until) { give(leader_, {.until = until, .gain = gain_}); }

    // From the best plan. The leader may not see the limits or the true objective; then name one that does.
    void polish(Strategy* polisher = nullptr) {
        give(polisher != nullptr ? polisher : leader_, {.reheat = 0.35});
    }

    double after(double share) const { return std::min(1.0, run_->done() + share); }

private:
    // Drift is worth following only where many small machines can flow round the large ones.
    static constexpr int kLeastForDrift = 80;
    static constexpr double kDriftGain = 20;

    Run* run_;
    double gain_;
    std::vector<std::unique_ptr<Strategy>> entrants_;
    Strategy* leader_ = nullptr;
    Score leading_;
};

}  // namespace pmsp
