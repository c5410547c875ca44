#include "search/descent.hpp"
#include "search/ga/population.hpp"
#include "search/knob.hpp"
#include "search/searches.hpp"
#include "search/terrain.hpp"

namespace pmsp {

void search_ga(Run& run) {
    constexpr int kPaperGenerations = 900;
    if (!run.settings().patience) run.default_to(kPaperGenerations);
    Population population(run, nullptr);
    while (!run.finished()) {
        population.next_generation();
        run.advance(1);
    }
}

// The same algorithm, with parents aligned and a local search on each child.
void search_memetic(Run& run) {
    if (!run.settings().patience) run.default_to(std::clamp(1e6 / run.problem().fill_work(), 5.0, 300.0));
    const Neighbourhood neighbourhood(run.problem(), run.scales());
    with_states(run, [&](auto& states, auto between) {
        const int passes = knob("PASSES", 6);
        Population population(run, [&](Member& child, int worker, Rng& rng) {
            states[worker].reset(child.genes);
            descend(states[worker], neighbourhood, passes, run.control(), rng);
            child.genes = states[worker].genes();
            child.evaluate(run.problem());
        });
        while (!run.finished()) {
            between();
            population.next_generation();
            run.advance(1);
        }
    });
}

}  // namespace pmsp
