// `auto` races the strategies that suit the plant, and gives the rest of the budget to the winner.

#include "search/anneal/strategy.hpp"
#include "search/knob.hpp"
#include "search/searches.hpp"

namespace pmsp {
namespace {

class Race {
public:
    explicit Race(Run& run) : run_(&run) {}

    // Gives a strategy its trial, and returns its best score.
    Score enter(std::unique_ptr<Strategy> strategy, double share) {
        if (!strategy || run_->finished()) return {};
        const Score score = strategy->anneal({.until = std::min(1.0, run_->done() + share), .gain = knob("GAIN", 10), .steer = {}});
        latest_ = strategy.get();
        entrants_.push_back(std::move(strategy));
        if (leader_ == nullptr || score < leading_) {
            leader_ = latest_;
            leading_ = score;
        }
        return score;
    }

    void finish() {
        if (run_->finished()) return;
        leader_->anneal({.until = knob("MAIN", 0.92), .gain = knob("GAIN", 10), .steer = {}});
        // The last entrant sees the limits and the true objective, which the leader may not.
        const Problem& problem = run_->problem();
        Strategy* finisher = problem.peak() || problem.has_limits() ? latest_ : leader_;
        if (!run_->finished()) finisher->anneal({.until = 1, .reheat = knob("REHEAT", 0.35), .steer = {}});
    }

private:
    Run* run_;
    std::vector<std::unique_ptr<Strategy>> entrants_;
    Strategy* leader_ = nullptr;
    Strategy* latest_ = nullptr;
    Score leading_;
};

}  // namespace

void search_auto(Run& run) {
    const Problem& problem = run.problem();
    Workshop workshop(run);
    Race race(run);
    const double trial = knob("TRIAL", 0.08);
    if (workshop.gram) {
        const bool feasible = race.enter(level_by_gram(workshop), trial).feasible();
        if (feasible && knob("WHITE", 1)) race.enter(level_whitened(workshop), trial);
    }
    if (!workshop.gram || problem.has_limits()) race.enter(level_within_limits(workshop), trial);
    if (problem.peak()) {
        race.enter(cut_peaks(workshop, knob("D1", 0.5)), trial);
        race.enter(cut_peaks(workshop, knob("D2", 0.1)), trial);
    }
    if (!run.best_score().feasible()) race.enter(level_within_limits(workshop), 3 * trial);
    if (!run.best_score().feasible()) race.enter(least_overload(workshop), trial);
    race.finish();
}

// Plain simulated annealing: one cooling of independent chains.
void search_anneal(Run& run) {
    Workshop workshop(run);
    const Problem& problem = run.problem();
    const auto cool = [&](const std::unique_ptr<Strategy>& strategy, double until) {
        if (!run.finished()) strategy->anneal({.until = until, .resample = false, .steer = {}});
    };
    const bool by_gram = workshop.gram && !problem.has_limits();
    const double levelled = problem.has_limits() ? 0.85 : 1;
    cool(by_gram ? level_by_gram(workshop) : level_within_limits(workshop), problem.peak() ? 0.2 : levelled);
    if (problem.peak()) cool(cut_peaks(workshop, 0.2), levelled);
    if (problem.has_limits())
        cool(run.best_score().feasible() && !problem.peak() ? level_within_limits(workshop)
                                                            : least_overload(workshop),
             1);
}

}  // namespace pmsp
