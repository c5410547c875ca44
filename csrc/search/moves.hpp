#pragma once

// The moves that searches share. Each try_ function makes its move if that changes the energy by less
// than `threshold`, and returns whether it did.

#include "model/gram_state.hpp"
#include "search/neighbourhood.hpp"

namespace pmsp {

// Two machines take each other's place: each one's heaviest work goes to the period of the other's.
struct Trade {
    int first_to = kNoOption;
    int second_to = kNoOption;

    explicit operator bool() const { return first_to != kNoOption; }
};

// Whether both machines may take these options, within the limit on moved machines.
inline bool permits(const State& state, int first, int first_to, int second, int second_to) {
    const Problem& problem = state.problem();
    return problem.allows(first, first_to) && problem.allows(second, second_to) &&
           (!problem.moves_limited() ||
            state.extra_moves(first, first_to) + state.extra_moves(second, second_to) <= state.spare_moves());
}

// The trade between two machines, which is false if it changes nothing or is not permitted.
inline Trade trade_between(const State& state, int first, int second) {
    const Pattern& one = state.problem().pattern_of(first);
    const Pattern& two = state.problem().pattern_of(second);
    const Trade trade{.first_to = one.option_anchored_at(two.anchor(state.plan()[second])),
                      .second_to = two.option_anchored_at(one.anchor(state.plan()[first]))};
    const bool moves = first != second && trade.first_to != state.plan()[first];
    return moves && permits(state, first, trade.first_to, second, trade.second_to) ? trade : Trade{};
}

// Whether the machine can move without breaking the limit on moved machines.
inline bool may_leave(const State& state, int machine) {
    return !state.problem().moves_limited() || state.spare_moves() > 0 ||
           state.problem().machine(machine).current != state.plan()[machine];
}

// Moves the machine and sends a random other one back to its current option, for when no move is spare.
template <class AnyState>
bool try_move_instead(AnyState& state, int machine, double threshold, Rng& rng) {
    const Problem& problem = state.problem();
    const auto& movable = problem.movable();
    for (int step = 0, index = rng.below(count_of(movable)); step < count_of(movable); ++step) {
        index = index + 1 == count_of(movable) ? 0 : index + 1;
        const int other = movable[index];
        const int away = state.plan()[other];
        state.charge(1);
        if (problem.is_moved(other, away) == 0 || !problem.allows(other, problem.machine(other).current))
            continue;
        const double before = state.energy();
        state.apply(other, problem.machine(other).current);
        const Move move = state.draw_move(machine, threshold - (state.energy() - before), rng);
        const bool found = move.option != kNoOption;
        state.apply(found ? machine : other, found ? move.option : away);
        return found;
    }
    return false;
}

// Moves the machine to a random one of the options that meet the threshold.
template <class AnyState>
bool try_move(AnyState& state, int machine, double threshold, Rng& rng) {
    if (!may_leave(state, machine)) return try_move_instead(state, machine, threshold, rng);
    const Move move = state.draw_move(machine, threshold, rng);
    if (move.option != kNoOption) state.apply(machine, move.option);
    return move.option != kNoOption;
}

// Makes the Trade between two machines.
template <class AnyState>
bool try_trade(AnyState& state, int first, int second, double threshold) {
    state.charge(8);
    const Trade trade = trade_between(state, first, second);
    if (!trade || state.pair_delta(first, trade.first_to, second, trade.second_to) >= threshold) return false;
    state.apply(first, trade.first_to);
    state.apply(second, trade.second_to);
    return true;
}

// Exchanges the twins' options. `restricted` is the Neighbourhood's.
template <class AnyState>
bool try_twins(AnyState& state, Twins twins, bool restricted, double threshold) {
    const auto [first, second] = twins;
    const int one = state.plan()[first];
    const int other = state.plan()[second];
    state.charge(restricted ? 8 : 1);
    if (one == other || (restricted && !permits(state, first, other, second, one))) return false;
    if (state.twin_delta(first, second) >= threshold) return false;
    state.swap_twins(first, second);
    return true;
}

// Tries every way to share out, between a machine's option and another, the machines of its pattern that
// are there. That covers two-for-one exchanges and differencing.
bool try_resplit(GramState& state, int machine, Option other, double threshold, Rng& rng);

}  // namespace pmsp
