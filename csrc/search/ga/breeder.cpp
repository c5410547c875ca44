#include "search/ga/breeder.hpp"

#include <cstdlib>

#include "kernels/dispatch.hpp"
#include "search/ga/crossover.hpp"
#include "search/plans.hpp"

namespace pmsp {

Breeder::Breeder(const Problem& problem, const GaSettings& settings, bool align)
    : problem_(&problem),
      settings_(settings),
      mutator_(problem, settings.mutation, settings.mutation_rate),
      change_(problem),
      differing_(round_up(problem.machines(), kMaskBits) / kMaskBits),
      exchanged_(differing_.size()),
      agreement_(align && problem.rotation_symmetric() ? problem.shape().periods : 0),
      // A mutation costs two rows, and a full evaluation one for each gene. The variable lets the
      // regression gate show that it notices the loss of deltas.
      // NOLINTNEXTLINE(concurrency-mt-unsafe): the engine never changes the environment
      deltas_(settings.mutation_rate < 0.4 && std::getenv("PMSP_NO_DELTAS") == nullptr) {}

void Breeder::breed(const Member& mother, const Member& father, Member& daughter, Member& son, Rng& rng) {
    daughter = mother;
    son = father;
    if (rng.chance(settings_.crossover_rate)) {
        if (!agreement_.empty()) rotate_toward(mother, son);
        cross(daughter, son, rng);
    }
    finish(daughter, rng);
    finish(son, rng);
}

double Breeder::work() const {
    const double genes = problem_->machines();
    return 100 + problem_->cells() + change_.work(genes / 8) +
           (2 * change_.work(genes * settings_.mutation_rate));
}

void Breeder::rotate_toward(const Member& mother, Member& son) {
    std::ranges::fill(agreement_, 0);
    for (int machine = 0; machine < problem_->machines(); ++machine) {
        const int length = problem_->pattern_of(machine).options();
        for (int turn = (mother.plan[machine] - son.plan[machine] + length) % length;
             turn < count_of(agreement_); turn += length) {
            agreement_[turn] += problem_->machine(machine).scale;
        }
    }
    const auto turn = std::ranges::max_element(agreement_) - agreement_.begin();
    for (int machine = 0; machine < problem_->machines(); ++machine) {
        son.plan[machine] =
            static_cast<Option>((son.plan[machine] + turn) % problem_->pattern_of(machine).options());
    }
    // NOLINTNEXTLINE(modernize-use-ranges): Clang 14 cannot compile ranges::rotate
    std::rotate(son.load.begin(), son.load.begin() + (turn * problem_->shape().resources), son.load.end());
}

// What one child gains the other loses, so one change of load serves both.
void Breeder::cross(Member& daughter, Member& son, Rng& rng) {
    const int genes = problem_->machines();
    const CrossoverMask mask(settings_.crossover, genes, rng);
    int surplus = 0;
    for (int word = 0, first = 0; first < genes; ++word, first += kMaskBits) {
        differing_[word] =
            kernels().differ(&daughter.plan[first], &son.plan[first], std::min(kMaskBits, genes - first));
        exchanged_[word] = differing_[word] & mask.from(first, rng);
        surplus += (2 * std::popcount(exchanged_[word])) - std::popcount(differing_[word]);
    }
    // Exchanging the other genes gives the same two children, each from its nearer parent.
    for (int word = 0, first = 0; first < genes; ++word, first += kMaskBits) {
        for (auto bits = surplus > 0 ? differing_[word] & ~exchanged_[word] : exchanged_[word]; bits != 0;
             bits &= bits - 1) {
            const int machine = first + std::countr_zero(bits);
            if (deltas_) change_.move(machine, daughter.plan[machine], son.plan[machine]);
            std::swap(daughter.plan[machine], son.plan[machine]);
        }
    }
    change_.apply(daughter.load.data(), son.load.data());
}

void Breeder::finish(Member& child, Rng& rng) {
    mutator_.mutate(child.plan, rng, [&](int machine, Option option) {
        if (deltas_) change_.move(machine, child.plan[machine], option);
        child.plan[machine] = option;
    });
    change_.apply(child.load.data());
    const bool too_many_moves =
        problem_->moves_limited() && problem_->moved_count(child.plan) > problem_->max_moves();
    if (too_many_moves) limit_moves(*problem_, child.plan, rng);
    if (deltas_ && !too_many_moves) {
        child.rescore(*problem_);
    } else {
        child.evaluate(*problem_);
    }
}

}  // namespace pmsp
