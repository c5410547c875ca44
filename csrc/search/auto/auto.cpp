// `auto` races the strategies that suit the plant, and gives the rest of the budget to the winner.

#include "model/narrowing.hpp"
#include "search/auto/strategy.hpp"
#include "search/searches.hpp"

namespace pmsp {
namespace {

// Shares of the run.
constexpr double kTrial = 0.08;
constexpr double kPolish = 0.08;
constexpr double kRepairs = 0.2;  // kept back while no plan has met the limits
constexpr double kRepair = 0.025;

// Drift is worth following only where many small machines can flow round the large ones.
constexpr int kLeastForDrift = 80;
constexpr double kDriftGain = 20;

class Race {
public:
    explicit Race(Run& run)
        : run_(&run), gain_(count_of(run.problem().movable()) >= kLeastForDrift ? kDriftGain : 0) {}

    Strategy* enter(std::unique_ptr<Strategy> strategy, double share = kTrial) {
        Strategy* entrant = entrants_.emplace_back(std::move(strategy)).get();
        const Score score = give(entrant, {.until = after(share), .gain = gain_});
        if (entrant != nullptr && (leader_ == nullptr || score < leading_)) {
            leader_ = entrant;
            leading_ = score;
        }
        return entrant;
    }

    void back_leader(double kept) { give(leader_, {.until = 1 - kept, .gain = gain_}); }

    // From the best plan. The leader may not see the limits or the true objective; then name one that does.
    void polish(Strategy* polisher = nullptr, double share = 1) {
        give(polisher != nullptr ? polisher : leader_, {.until = after(share), .reheat = 0.35});
    }

private:
    double after(double share) const { return std::min(1.0, run_->done() + share); }

    Score give(Strategy* entrant, const Episode& episode) {
        const bool runs = entrant != nullptr && run_->done() < episode.until && !run_->finished();
        return runs ? entrant->search(episode) : Score{};
    }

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
    // Trials this short would show nothing, so all goes to one cooling.
    if (budget.until(kTrial) < 200 * lanes_of(run) * problem.fill_work() && !problem.has_limits() &&
        !problem.peak()) {
        race.enter(workshop.gram ? level_by_gram(workshop) : level_within_limits(workshop), 1);
        return;
    }
    race.enter(level_by_gram(workshop), problem.has_limits() ? kTrial / 2 : kTrial);
    if (feasible()) race.enter(level_whitened(workshop));
    Strategy* polisher = nullptr;
    if (!workshop.gram || problem.has_limits()) {
        polisher = race.enter(level_within_limits(workshop));
        if (!feasible()) race.enter(break_out(workshop), kTrial / 2);
    }
    if (!feasible()) race.back_leader(problem.peak() ? 0.5 : kRepairs);
    while (!feasible()) {
        if (run.done() > 1 - kPolish || run.finished()) return;
        race.polish(polisher, kRepair);
        if (!feasible()) race.enter(break_out(workshop), kRepair);
    }
    if (problem.peak()) {
        race.enter(cut_peaks(workshop, 0.7));
        polisher = race.enter(cut_peaks(workshop, 0.2));
        race.enter(break_out(workshop));
    }
    // A short cooling from a random plan could not beat a long one that has only just met the limits.
    if (run.done() < 0.5 || problem.peak()) race.back_leader(kPolish);
    race.polish(polisher);
}

void race_for_least_overload(Run& run, Budget& budget) {
    Workshop workshop(run, budget);
    Race race(run);
    race.enter(least_overload(workshop), (1 - run.done()) / 2);
    race.polish();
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
