#pragma once

#include <cstdint>

namespace pmsp {

enum class Selection : std::uint8_t { kRoulette, kTournament, kRanking, kUniform };
enum class Crossover : std::uint8_t { kUniform, kOnePoint, kTwoPoint };
enum class Mutation : std::uint8_t { kFlip, kGaussian };

// The factors of the paper's genetic algorithm. `crossover_rate` is a chance per pair of parents,
// `mutation_rate` a chance per gene, and `replacement` the share of the population replaced each generation.
struct GaSettings {
    int population;
    Selection selection;
    Crossover crossover;
    double crossover_rate;
    Mutation mutation;
    double mutation_rate;
    double replacement;
};

}  // namespace pmsp
