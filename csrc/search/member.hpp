#pragma once

#include "search/run.hpp"

namespace pmsp {

// One plan of a population, with its load, so that a relative is scored by the genes that differ.
struct alignas(64) Member {
    explicit Member(const Problem& problem) : genes(problem.machines()), load(problem.cells()) {}

    void evaluate(const Problem& problem) {
        problem.fill_load(genes, load.data());
        rescore(problem);
    }
    void rescore(const Problem& problem) { score = problem.score_load(load.data()); }
    // One number to select by.
    double cost(const Run& run) const {
        return score.objective + (run.scales().strict_penalty * score.overload);
    }
    void offer_to(Run& run) const {
        // A clone of the best plan differs from it by rounding alone, and is not worth scoring again.
        if (score < run.best_score() && genes != run.best()) run.offer(genes);
    }

    Genes genes;
    Array<double> load;
    Score score;
};

// Random members, of which the first is the warm start if there is one.
Array<Member> random_members(Run& run, int count);

}  // namespace pmsp
