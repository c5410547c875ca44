#pragma once

#include "model/problem.hpp"
#include "model/rng.hpp"

namespace pmsp {

// Every allowed option is equally likely, as far as the limit on moves permits.
Genes random_plan(const Problem& problem, Rng& rng);
// Draws again each option that is not allowed.
Genes within_options(const Problem& problem, Genes genes, Rng& rng);

// Sends random machines back to their current options until few enough have moved.
void limit_moves(const Problem& problem, std::span<Gene> genes, Rng& rng);

// Undoes every move from a current option that gains nothing.
Genes without_idle_moves(const Problem& problem, Genes genes, std::span<const double> sizes);

}  // namespace pmsp
