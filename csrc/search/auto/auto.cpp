// `auto` goes through a table of stages. Most give turns to strategies, and the best strategy gets the most.

#include <array>

#include "model/headroom.hpp"
#include "model/narrowing.hpp"
#include "search/auto/construction.hpp"
#include "search/auto/race.hpp"
#include "search/auto/tuning.hpp"
#include "search/searches.hpp"

namespace pmsp {
namespace {

class AutoSearch {
public:
    AutoSearch(Run& run, Budget& budget) : run_(&run), context_(run, budget), race_(run) {}

    void search() {
        // In order. Each stage begins by checking whether it applies, and may end the search.
        constexpr std::array kStages{
            &AutoSearch::build_first_plan,     // always
            &AutoSearch::level_briefly,        // a short run, with no limits
            &AutoSearch::meet_limits_briefly,  // a short run, and the first plan is overloaded
            &AutoSearch::try_packing,          // the objective is the peak, or the first plan is overloaded
            &AutoSearch::try_strategies,       // always
            &AutoSearch::meet_limits,          // limits are broken or tight
            &AutoSearch::try_peak_strategies,  // the objective is the peak
            &AutoSearch::continue_packing,     // the objective is the peak, and packing came near
            &AutoSearch::continue_with_the_best,  // always
            &AutoSearch::polish,                  // always
        };
        for (const auto stage : kStages) {
            if (!ended_) (this->*stage)();
        }
    }

private:
    const Problem& problem() const { return run_->problem(); }
    bool feasible() const { return run_->best_score().feasible(); }
    // The best strategy so far among those that see the limits.
    Strategy* best_with_limits() const {
        return race_.leader() == unconstrained_ ? penalised_ : race_.leader();
    }

    void build_first_plan() {
        place_largest_first(context_);
        evaluations_ = context_.budget->until(1) / (lanes_of(*run_) * problem().fill_work());
        context_.brief = evaluations_ < tuning::kBriefRun && !problem().moves_limited();
    }

    // Trials this short would show nothing, so the shares are fixed.
    void level_briefly() {
        const bool brief = evaluations_ < tuning::kBriefRun;
        const bool short_for_its_size =
            evaluations_ < tuning::kTooShortForTrials && race_.follows_drift() && !problem().moves_limited();
        if (!(brief || short_for_its_size) || problem().has_limits() || problem().peak()) return;
        auto whitened = level_whitened(context_);
        if (!brief && !whitened) return;
        context_.brief = !problem().moves_limited();
        race_.enter(context_.gram ? level_by_gram(context_) : level_within_limits(context_),
                    whitened ? tuning::kBeforeWhitening : 1);
        context_.brief = false;
        race_.enter(std::move(whitened), 1);
        ended_ = true;
    }

    // Split into trials, so short a run would leave none of them long enough to meet the limits.
    void meet_limits_briefly() {
        if (!context_.brief || feasible() || problem().peak()) return;
        penalised_ = race_.enter(level_within_limits(context_), 0);
        race_.give(penalised_, {.until = tuning::kBrieflyFirmBy, .firm = true});
        if (find_feasible_plan()) race_.give(penalised_, {});
        ended_ = true;
    }

    void try_packing() {
        if (!problem().peak() && feasible()) return;
        packer_ = pack_periods(context_);
        give_aside(packer_, race_.after(problem().peak() ? tuning::kTrial : tuning::kShortTrial));
        packed_ = run_->best_score();
    }

    void try_strategies() {
        race_.enter(level_by_gram(context_), problem().has_limits() ? tuning::kShortTrial : tuning::kTrial);
        if (feasible()) race_.enter(level_whitened(context_), tuning::kTrial);
        unconstrained_ = race_.leader();
        if (!context_.gram || problem().has_limits() ||
            context_.gram->width() > tuning::kWideGram * problem().cells()) {
            penalised_ = race_.enter(level_within_limits(context_), tuning::kTrial);
            if (!feasible()) race_.enter(break_out(context_), tuning::kShortTrial);
        }
        polisher_ = penalised_;
    }

    void meet_limits() {
        at_limits_ = !problem().peak() &&
                     (!feasible() || (race_.leader() != unconstrained_ && context_.limits_are_tight()));
        if (at_limits_ || !feasible()) ended_ = !find_feasible_plan();
    }

    void try_peak_strategies() {
        if (!problem().peak()) return;
        race_.enter(cut_peaks(context_, tuning::kDeepCeiling), tuning::kTrial);
        polisher_ = race_.enter(cut_peaks(context_, tuning::kShallowCeiling), tuning::kTrial);
        race_.enter(break_out(context_), tuning::kTrial);
    }

    void continue_packing() {
        if (!problem().peak() || !packing_came_near()) return;
        const bool unbeaten = !(run_->best_score() < packed_);
        give_aside(packer_, unbeaten ? 1 : tuning::kPackedBy);
    }

    void continue_with_the_best() {
        if (!at_limits_) {
            race_.back_leader(tuning::kPolishFrom);
            return;
        }
        // Where a cooling ends is much a matter of luck, so two beat one of twice the length.
        for (const double until : {tuning::kFirstImprovedBy, tuning::kImprovedBy})
            race_.give(best_with_limits(), {.until = until, .from_best = true});
    }

    void polish() { race_.polish(polisher_); }

    // Packing and levelling the headroom stay out of the race, since a leader must be able to polish.
    void give_aside(const std::unique_ptr<Strategy>& strategy, double until) {
        if (strategy && run_->done() < until && !run_->finished()) strategy->search({.until = until});
    }
    bool packing_came_near() const { return packer_ && packer_->is_promising(); }

    // Lenient penalties find the better plans, and firm ones find a feasible plan more surely.
    bool find_feasible_plan() {
        // With scarce capacity a pull towards a level load only hinders, so the headroom gets that turn too.
        const bool scarce = !feasible() && capacity_is_scarce(problem());
        if (!scarce) race_.give(penalised_, {.until = tuning::kLenientBy});
        if (!feasible()) give_aside(level_headroom(context_), race_.after(tuning::kTightFit));
        if (!feasible() && packing_came_near()) give_aside(packer_, race_.after(tuning::kTightFit));
        if (!feasible() && scarce) give_aside(level_headroom(context_), race_.after(tuning::kTightFit));
        if (!feasible())
            race_.give(best_with_limits(),
                       {.until = std::min(race_.after(tuning::kFirm), tuning::kPolishFrom), .firm = true});
        while (!feasible() && run_->done() < tuning::kPolishFrom && !run_->finished()) {
            race_.give(penalised_, {.until = race_.after(tuning::kReheat), .from_best = true, .firm = true});
            if (!feasible()) race_.enter(break_out(context_), tuning::kRepair);
        }
        return feasible();
    }

    Run* run_;
    SearchContext context_;
    Race race_;
    std::unique_ptr<Strategy> packer_;
    Score packed_;                             // the best score after its trial
    double evaluations_ = 0;                   // full evaluations that the budget would buy, per lane
    const Strategy* unconstrained_ = nullptr;  // the best strategy that ignores the limits
    Strategy* penalised_ = nullptr;            // the one that anneals with penalties for overload
    Strategy* polisher_ = nullptr;             // null leaves the polish to the leader
    bool at_limits_ = false;                   // the limits shape the plan of least variance
    bool ended_ = false;
};

void minimise_overload(Run& run, Budget& budget) {
    SearchContext context(run, budget);
    Race race(run);
    race.enter(least_overload(context), (1 - run.done()) / 2);
    race.polish();
}

}  // namespace

void search_auto(Run& run) {
    Budget budget(run);
    const Problem& problem = run.problem();
    const double work = std::max(tuning::kLeastNarrowingWork, budget.until(tuning::kNarrowing));
    if (const auto narrow = narrowed(problem, work)) {
        run.confine_to(*narrow);
        if (!narrow->movable().empty()) AutoSearch(run, budget).search();
        run.confine_to(problem);
    } else {
        AutoSearch(run, budget).search();
    }
    if (!run.best_score().feasible() && !run.finished()) minimise_overload(run, budget);
}

}  // namespace pmsp
