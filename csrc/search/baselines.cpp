#include <cstdlib>

#include "search/plans.hpp"
#include "search/searches.hpp"

namespace pmsp {

// Machine n has its heaviest operation in period n, or as near as its allowed starts come.
void plan_stagger(Run& run) {
    const Problem& problem = run.problem();
    Options plan(problem.machines());
    for (int machine = 0; machine < problem.machines(); ++machine) {
        const Pattern& pattern = problem.pattern_of(machine);
        const auto options = problem.options(machine);
        const auto distance = [&](Option option) {
            const int apart = std::abs(pattern.anchor(option) - (machine % pattern.options()));
            return std::min(apart, pattern.options() - apart);
        };
        plan[machine] = pattern.is_cycle() ? *std::ranges::min_element(options, {}, distance)
                                           : options[machine % options.size()];
    }
    limit_moves(problem, plan, run.rng());
    run.replace_best(plan);
}

// One random plan, or the best of as many as there are iterations.
void plan_random(Run& run) {
    run.replace_best(random_plan(run.problem(), run.rng()));
    run.advance(1);
    while (run.settings().iterations && !run.finished()) {
        run.offer(random_plan(run.problem(), run.rng()));
        run.advance(1);
    }
}

}  // namespace pmsp
