// `auto` races the strategies that suit the plant, and gives the rest of the budget to the winner.

#include "model/narrowing.hpp"
#include "search/auto/construction.hpp"
#include "search/auto/race.hpp"
#include "search/searches.hpp"

namespace pmsp {
namespace {

// Shares of the run.
constexpr double kTrial = 0.08;
constexpr double kPolish = 0.08;
constexpr double kBeforeWhitening = 0.1;
// Where the limits bind, the shares by which each stage ends.
constexpr double kLenientBy = 0.3;
constexpr double kFirmBy = 0.5;
constexpr double kBrieflyFirmBy = 0.75;
constexpr double kMendedBy = 0.97;

// In evaluations per lane. With less, mending the first plan beats a plain cooling from a random one.
constexpr double kBrief = 4000;
// Likewise. With less, a trial ends before whitening shows its gain on a plant of many machines.
constexpr double kTooShortToRace = 32000;
// In options per cell. Making a move in so wide a table costs more than the loads state spends on trying it.
constexpr int kWideGram = 64;

// The entrants that matter where limits bind.
struct Field {
    Strategy* walls = nullptr;
    const Strategy* blind = nullptr;  // the best of those that do not see limits

    Strategy* best_sighted(const Race& race) const { return race.leader() == blind ? walls : race.leader(); }
};

// Lenient walls find the better plans, and firm ones find a feasible plan more surely.
bool meet_limits(Workshop& workshop, Race& race, const Field& field) {
    Run& run = *workshop.run;
    const auto feasible = [&] { return run.best_score().feasible(); };
    race.give(field.walls, {.until = kLenientBy});
    if (!feasible()) race.give(field.best_sighted(race), {.until = kFirmBy, .firm = true});
    while (!feasible() && run.done() < 1 - kPolish && !run.finished()) {
        race.give(field.walls, {.until = race.after(0.1), .mend = true, .firm = true});
        if (!feasible()) race.enter(break_out(workshop), 0.025);
    }
    return feasible();
}

// Trials this short would show nothing, so the shares are fixed.
void level_without_trials(Workshop& workshop, Race& race, std::unique_ptr<Strategy> whitened) {
    workshop.brief = !workshop.run->problem().moves_limited();
    race.enter(workshop.gram ? level_by_gram(workshop) : level_within_limits(workshop),
               whitened ? kBeforeWhitening : 1);
    // Whitening can gain a hundredfold, but only in a whole cooling.
    workshop.brief = false;
    race.enter(std::move(whitened), 1);
}

// Split into stages, so short a run would leave none of them long enough to meet the limits.
void meet_limits_briefly(Workshop& workshop, Race& race) {
    const Field field{.walls = race.enter(level_within_limits(workshop), 0)};
    race.give(field.walls, {.until = kBrieflyFirmBy, .firm = true});
    if (meet_limits(workshop, race, field)) race.give(field.walls, {});
}

void race_for_best(Run& run, Budget& budget) {
    const Problem& problem = run.problem();
    const auto feasible = [&] { return run.best_score().feasible(); };
    Workshop workshop(run, budget);
    Race race(run);
    place_largest_first(workshop);
    const double evaluations = budget.until(1) / (lanes_of(run) * problem.fill_work());
    const bool brief = evaluations < kBrief;
    const bool hurried = evaluations < kTooShortToRace && race.follows_drift() && !problem.moves_limited();
    if ((brief || hurried) && !problem.has_limits() && !problem.peak()) {
        if (auto whitened = level_whitened(workshop); brief || whitened) {
            level_without_trials(workshop, race, std::move(whitened));
            return;
        }
    }
    workshop.brief = brief && !problem.moves_limited();
    if (workshop.brief && !feasible() && !problem.peak()) {
        meet_limits_briefly(workshop, race);
        return;
    }
    race.enter(level_by_gram(workshop), problem.has_limits() ? kTrial / 2 : kTrial);
    if (feasible()) race.enter(level_whitened(workshop), kTrial);
    Field field{.blind = race.leader()};
    if (!workshop.gram || problem.has_limits() || workshop.gram->width() > kWideGram * problem.cells()) {
        field.walls = race.enter(level_within_limits(workshop), kTrial);
        if (!feasible()) race.enter(break_out(workshop), kTrial / 2);
    }
    Strategy* polisher = field.walls;
    if (problem.peak()) {
        if (!feasible() && !meet_limits(workshop, race, field)) return;
        race.enter(cut_peaks(workshop, 0.7), kTrial);
        polisher = race.enter(cut_peaks(workshop, 0.2), kTrial);
        race.enter(break_out(workshop), kTrial);
        race.back_leader(1 - kPolish);
    } else if (!feasible() || (race.leader() != field.blind && workshop.limits_press())) {
        if (!meet_limits(workshop, race, field)) return;
        // Where a cooling ends is much a matter of luck, so two beat one of twice the length.
        for (const double until : {kFirmBy, kMendedBy})
            race.give(field.best_sighted(race), {.until = until, .mend = true});
    } else {
        race.back_leader(1 - kPolish);
    }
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
