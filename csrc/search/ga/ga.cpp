#include "search/ga/population.hpp"
#include "search/local_search.hpp"
#include "search/searches.hpp"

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

// The same algorithm, with parents aligned and a local search on each child. A population that has stalled
// makes way for a new one.
void search_memetic(Run& run) {
    constexpr int kMostGenerations = 300;
    constexpr int kStall = 30;
    LocalSearch local_search(run);
    while (!local_search.finished(kMostGenerations)) {
        Population population(
            run, [&](Member& child, int worker, Rng& rng) { local_search.improve(child, worker, rng); });
        for (Stall stall; stall.rounds() < kStall && !local_search.finished(kMostGenerations);) {
            population.next_generation();
            local_search.end_round(1);
            stall.note(population.fittest().score);
        }
    }
}

}  // namespace pmsp
