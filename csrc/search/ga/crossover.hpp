#pragma once

#include <algorithm>

#include "kernels/kernels.hpp"
#include "model/rng.hpp"
#include "search/ga/settings.hpp"

namespace pmsp {

// Which genes two parents exchange, 64 at a time.
class CrossoverMask {
public:
    // Draws the cuts for parents with this many genes.
    CrossoverMask(Crossover crossover, int genes, Rng& rng)
        : uniform_(crossover == Crossover::kUniform), end_(genes) {
        if (uniform_) return;
        // Cuts fall between genes, so that each child has some of both parents.
        begin_ = 1 + rng.below(genes - 1);
        if (crossover == Crossover::kTwoPoint && genes > 2) {
            const int other = 1 + ((begin_ + rng.below(genes - 2)) % (genes - 1));
            end_ = std::max(begin_, other);
            begin_ = std::min(begin_, other);
        }
    }

    // Bit i says whether gene first + i is exchanged.
    std::uint64_t from(int first, Rng& rng) const {
        const std::uint64_t range = bits_before(end_ - first) & ~bits_before(begin_ - first);
        return uniform_ ? range & rng.bits() : range;
    }

private:
    static std::uint64_t bits_before(int bit) {
        if (bit >= kMaskBits) return ~std::uint64_t{0};
        return (std::uint64_t{1} << static_cast<unsigned>(std::max(bit, 0))) - 1;
    }

    bool uniform_;
    int begin_ = 0;
    int end_;
};

}  // namespace pmsp
