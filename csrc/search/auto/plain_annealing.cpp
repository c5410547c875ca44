// The method `anneal`: one cooling of independent chains for each aim that the plant has.

#include "search/auto/strategy.hpp"
#include "search/auto/tuning.hpp"
#include "search/searches.hpp"

namespace pmsp {

void search_anneal(Run& run) {
    constexpr double kBeforePeaks = 0.2;        // levelling only gives the peak objective its first ceilings
    constexpr double kBeforeLastRepair = 0.85;  // the rest is kept for limits that are still broken
    Budget budget(run);
    SearchContext context(run, budget);
    const Problem& problem = run.problem();
    const auto cool = [&](const std::unique_ptr<Strategy>& strategy, double until) {
        if (!run.finished()) strategy->search({.until = until, .resample = false});
    };
    const bool by_gram = context.gram && !problem.has_limits();
    const double levelled = problem.has_limits() ? kBeforeLastRepair : 1;
    cool(by_gram ? level_by_gram(context) : level_within_limits(context),
         problem.peak() ? kBeforePeaks : levelled);
    if (problem.peak()) cool(cut_peaks(context, tuning::kShallowCeiling), levelled);
    if (!problem.has_limits()) return;
    const bool polish = run.best_score().feasible() && !problem.peak();
    cool(polish ? level_within_limits(context) : least_overload(context), 1);
}

}  // namespace pmsp
