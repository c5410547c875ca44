#pragma once

#include "model/problem.hpp"
#include "model/rng.hpp"
#include "search/ga/settings.hpp"

namespace pmsp {

// The GA's mutation. A gene is one machine's option, and each mutates with the same chance.
class Mutator {
public:
    Mutator(const Problem& problem, Mutation mutation, double rate)
        : problem_(&problem),
          mutation_(mutation),
          never_(rate <= 0),
          gap_scale_(rate > 0 && rate < 1 ? 1 / std::log1p(-rate) : 0) {}

    // Each gene mutates with the rate's chance: change(machine, new option).
    template <class Change>
    void mutate(std::span<const Option> genes, Rng& rng, Change change) const {
        if (never_) return;
        // The gaps between mutations are geometric, which saves a draw for every other gene.
        for (int machine = gap(rng); machine < count_of(genes); machine += 1 + gap(rng)) {
            change(machine, allele(machine, genes[machine], rng));
        }
    }

private:
    int gap(Rng& rng) const { return static_cast<int>(std::min(std::log(1 - rng.unit()) * gap_scale_, 1e9)); }

    // Flip draws any allele. Gaussian steps around the ring of alleles, with a tenth of them as deviation.
    Option allele(int machine, Option present, Rng& rng) const {
        const auto options = problem_->options(machine);
        if (mutation_ == Mutation::kFlip) return rng.pick(options);
        const int count = count_of(options);
        const auto step = std::lround(rng.normal() * std::max(1.0, count / 10.0)) % count;
        return options[(std::ranges::lower_bound(options, present) - options.begin() + step + count) % count];
    }

    const Problem* problem_;
    Mutation mutation_;
    bool never_;
    double gap_scale_;
};

}  // namespace pmsp
