// `auto` races the strategies that suit the plant, and gives the rest of the budget to the winner.

#include "model/narrowing.hpp"
#include "search/auto/strategy.hpp"
#include "search/searches.hpp"

namespace pmsp {
namespace {

// Shares of the run.
constexpr double kTrial = 0.08;
constexpr double kHope = 0.7;  // if no plan has met the limits by then, the rest goes to the least overload
constexpr double kPolish = 0.08;

// Drift is worth following only where many small machines can flow round the large ones.
constexpr int kLeastForDrift = 80;
constexpr double kDriftGain = 20;

class Race {
public:
    explicit Race(Run& run)
        : run_(&run), gain_(count_of(run.problem().movable()) >= kLeastForDrift ? kDriftGain : 0) {}

    Strategy* enter(std::unique_ptr<Strategy> strategy, double share = kTrial) {
        Strategy* entrant = entrants_.emplace_back(std::move(strategy)).get();
        give(entrant, share);
        return entrant;
    }

    void give(Strategy* entrant, double share) {
        if (entrant == nullptr || run_->finished()) return;
        const Score score =
            entrant->search({.until = std::min(1.0, run_->done() + share), .bias = {.gain = gain_}});
        if (leader_ == nullptr || score < leading_) {
            leader_ = entrant;
            leading_ = score;
        }
    }

    // The leader may not see the limits or the true objective. If so, a polisher must be named that does.
    void finish(Strategy* polisher = nullptr) {
        give(leader_, 1 - kPolish - run_->done());
        if (!run_->finished()) (polisher != nullptr ? polisher : leader_)->search({.reheat = 0.35});
    }

private:
    Run* run_;
    double gain_;
    std::vector<std::unique_ptr<Strategy>> entrants_;
    Strategy* leader_ = nullptr;
    Score leading_;
};

void race_for_best(Run& run, Budget& budget) {
    const Problem& problem = run.problem();
    const auto feasible = [&] { return run.best_score().feasible(); };
    Workshop workshop(run, budget);
    Race race(run);
    race.enter(level_by_gram(workshop), problem.has_limits() ? kTrial / 2 : kTrial);
    if (feasible()) race.enter(level_whitened(workshop));
    Strategy* polisher = nullptr;
    if (!workshop.gram || problem.has_limits()) {
        race.enter(level_by_prices(workshop));
        polisher = race.enter(level_within_limits(workshop));
        Strategy* breakout = feasible() ? nullptr : race.enter(break_out(workshop));
        while (!feasible() && run.done() < kHope && !run.finished()) {
            race.give(breakout, 2 * kTrial);
            if (!feasible()) race.give(polisher, kTrial);
        }
    }
    if (!feasible()) return;
    if (problem.peak()) {
        race.enter(cut_peaks(workshop, 0.7));
        polisher = race.enter(cut_peaks(workshop, 0.2));
        race.enter(break_out(workshop));
    }
    race.finish(polisher);
}

void race_for_least_overload(Run& run, Budget& budget) {
    Workshop workshop(run, budget);
    Race race(run);
    race.enter(least_overload(workshop), kTrial / 2);
    race.finish();
}

}  // namespace

void search_auto(Run& run) {
    Budget budget(run);
    const Problem& problem = run.problem();
    if (const auto narrow = narrowed(problem, std::max(1e6, budget.until(0.05)))) {
        run.confine_to(*narrow);
        if (!narrow->movable().empty()) race_for_best(run, budget);
        run.confine_to(problem);
    } else {
        race_for_best(run, budget);
    }
    if (!run.best_score().feasible() && !run.finished()) race_for_least_overload(run, budget);
}

// Plain simulated annealing: one cooling of independent chains.
void search_anneal(Run& run) {
    Budget budget(run);
    Workshop workshop(run, budget);
    const Problem& problem = run.problem();
    const auto cool = [&](const std::unique_ptr<Strategy>& strategy, double until) {
        if (!run.finished()) strategy->search({.until = until, .resample = false});
    };
    const bool by_gram = workshop.gram && !problem.has_limits();
    const double levelled = problem.has_limits() ? 0.85 : 1;
    cool(by_gram ? level_by_gram(workshop) : level_within_limits(workshop), problem.peak() ? 0.2 : levelled);
    if (problem.peak()) cool(cut_peaks(workshop, 0.2), levelled);
    if (!problem.has_limits()) return;
    const bool polish = run.best_score().feasible() && !problem.peak();
    cool(polish ? level_within_limits(workshop) : least_overload(workshop), 1);
}

}  // namespace pmsp
