#pragma once

#include "search/run.hpp"

namespace pmsp {

// One plan of a population, with its load, so that a relative is scored by the options that differ.
struct alignas(64) Member {
    explicit Member(const Problem& problem) : plan(problem.machines()), load(problem.cells()) {}

    // Computes the load and the score from the plan.
    void evaluate(const Problem& problem) {
        problem.fill_load(plan, load.data());
        rescore(problem);
    }
    // Computes the score from the load, which must be up to date.
    void rescore(const Problem& problem) { score = problem.score_load(load.data()); }
    // Gives the run this plan if it may be the best so far.
    void offer_to(Run& run) const {
        // A clone of the best plan differs from it by rounding alone, and is not worth scoring again.
        if (score < run.best_score() && plan != run.best()) run.offer(plan);
    }

    Options plan;
    Array<double> load;
    Score score;
};

// Counts the rounds since a score last fell by more than rounding error.
class Stall {
public:
    int rounds() const { return rounds_; }
    // Returns whether the score is a new record.
    bool note(const Score& score) {
        const bool better =
            Score{.overload = score.overload, .objective = score.objective * (1 + 1e-9)} < record_;
        if (better) record_ = score;
        rounds_ = better ? 0 : rounds_ + 1;
        return better;
    }

private:
    Score record_;
    int rounds_ = 0;
};

// Sends so many random machines to random options, as far as the limit on moves permits.
void shake(const Problem& problem, Options& plan, int machines, Rng& rng);

// Random members, of which the first is the warm start if there is one.
Array<Member> random_members(Run& run, int count);

}  // namespace pmsp
