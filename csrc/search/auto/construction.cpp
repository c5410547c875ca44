#include "search/auto/construction.hpp"

#include "search/plans.hpp"

namespace pmsp {

void place_largest_first(SearchContext& context) {
    Run& run = *context.run;
    const Problem& problem = run.problem();
    if (problem.moves_limited() || run.finished()) return;
    const auto& by_size = context.neighbourhood.by_size;
    const double affordable = context.budget->until(0.1) / (3 * problem.fill_work());
    const int tries = static_cast<int>(std::clamp(affordable, 4.0, 1e4));

    LoadState state(context.cost_model);
    state.reset(within_options(problem, run.best(), run.rng()));
    state.take_out(by_size);
    for (int placed = 0; const int machine : by_size) {
        if (++placed % 64 == 0 && run.control().halted()) break;
        state.put_in_best(machine, tries, run.rng());
    }
    run.offer(state.plan());
    context.budget->spend(static_cast<double>(state.work()));
}

}  // namespace pmsp
