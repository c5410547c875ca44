#pragma once

#include <array>
#include <cstdint>

#include "search/neighbourhood.hpp"

namespace pmsp {

// The moves of moves.hpp.
enum class MoveKind : std::uint8_t { kSingle, kTrade, kTwins, kResplit };

// Moves of one kind and about one step size: a range of `by_size`, or of `twins`.
struct MoveClass {
    MoveKind kind;
    int begin;
    int end;
    double share;
    double yield;  // smoothed travel per unit of work
};

// What one class of moves did at one temperature.
struct Tally {
    double work = 0;
    double travel = 0;  // accepted changes of energy, in temperatures, each capped
    double climb = 0;   // the uphill part of that
    double trials = 0;
};

inline constexpr int kMostClasses = 20;
using Tallies = std::array<Tally, kMostClasses>;

// Shares the work between classes of moves. Large steps freeze first and small ones matter only then, so
// the shares follow how far each class carries the plan at the present temperature.
class Mix {
public:
    Mix(const Neighbourhood& neighbourhood, const Scales& scales, bool with_resplits);

    // The first class moves the largest machines alone.
    const Array<MoveClass>& classes() const { return classes_; }
    // Sets the shares from the last temperature's tallies, which are in the order of `classes`.
    void learn(const Tallies& tallies);

private:
    void add_classes(MoveKind kind, int count, int first_size, int most);

    Array<MoveClass> classes_;
};

}  // namespace pmsp
