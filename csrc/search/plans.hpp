#pragma once

#include "model/problem.hpp"
#include "model/rng.hpp"

namespace pmsp {

// Every allowed option is equally likely, as far as the limit on moves permits.
Options random_plan(const Problem& problem, Rng& rng);
// The plan with a random allowed option in place of each one that is not allowed.
Options within_options(const Problem& problem, Options plan, Rng& rng);

// Sends random machines back to their current options until few enough have moved.
void limit_moves(const Problem& problem, std::span<Option> plan, Rng& rng);

// The plan with every machine back at its current option where that makes the score no worse. `sizes` are
// those of Scales.
Options without_idle_moves(const Problem& problem, Options plan, std::span<const double> sizes);

}  // namespace pmsp
