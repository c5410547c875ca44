// `auto` races the strategies that suit the plant, and gives the rest of the budget to the winner.

#include "model/narrowing.hpp"
#include "search/anneal/strategy.hpp"
#include "search/knob.hpp"
#include "search/searches.hpp"

namespace pmsp {
namespace {

// Shares of the run.
constexpr double kTrial = 0.08;
constexpr double kHope = 0.7;  // if no plan has met the limits by then, the rest goes to the least overload
constexpr double kMain = 0.92;

class Race {
public:
    explicit Race(Run& run) : run_(&run) {}

    Strategy* enter(std::unique_ptr<Strategy> strategy, double share = kTrial) {
        Strategy* entrant = entrants_.emplace_back(std::move(strategy)).get();
        give(entrant, share);
        return entrant;
    }

    void give(Strategy* entrant, double share) {
        if (entrant == nullptr || run_->finished()) return;
        const Score score = entrant->anneal({.until = std::min(1.0, run_->done() + share), .bias = {.gain = knob("GAIN", 20)}});
        if (leader_ == nullptr || score < leading_) {
            leader_ = entrant;
            leading_ = score;
        }
    }

    // The leader may not see the limits or the true objective. If so, a finisher must be named that does.
    void finish(Strategy* finisher = nullptr) {
        give(leader_, kMain - run_->done());
        if (!run_->finished()) (finisher != nullptr ? finisher : leader_)->anneal({.until = 1, .reheat = knob("REHEAT", 0.35)});
    }

private:
    Run* run_;
    std::vector<std::unique_ptr<Strategy>> entrants_;
    Strategy* leader_ = nullptr;
    Score leading_;
};

void race_for_best(Run& run, Budget& budget) {
    const Problem& problem = run.problem();
    Workshop workshop(run, budget);
    Race race(run);
    const auto feasible = [&] { return run.best_score().feasible(); };
    if (workshop.gram && knob("PLAIN", 1)) race.enter(level_by_gram(workshop), problem.has_limits() ? kTrial / 2 : kTrial);
    if (workshop.gram && (feasible()) && knob("WHITE", 1)) race.enter(level_whitened(workshop));
    Strategy* finisher = nullptr;
    if (!workshop.gram || problem.has_limits()) {
        if (knob("PRICED", 1)) race.enter(level_by_prices(workshop));
        finisher = race.enter(level_within_limits(workshop));
        Strategy* breakout = feasible() ? nullptr : race.enter(break_out(workshop));
        while (!feasible() && run.done() < kHope && !run.finished()) {
            race.give(breakout, 2 * kTrial);
            if (!feasible()) race.give(finisher, kTrial);
        }
    }
    if (!feasible()) return;
    if (problem.peak()) {
        race.enter(cut_peaks(workshop, knob("D1", 0.7)));
        finisher = race.enter(cut_peaks(workshop, knob("D2", 0.2)));
        race.enter(break_out(workshop));
    }
    race.finish(finisher);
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
    if (const auto narrow = narrowed(problem, knob("NARROW", 1) * std::max(1e6, budget.until(0.05)))) {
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
        if (!run.finished()) strategy->anneal({.until = until, .resample = false});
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
