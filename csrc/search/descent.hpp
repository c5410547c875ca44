#pragma once

#include "search/control.hpp"
#include "search/moves.hpp"

namespace pmsp {

// Local search: takes improving moves and swaps until a pass finds none, or `passes` are done.
template <class AnyState>
void descend(AnyState& state, const Neighbourhood& neighbourhood, int passes, Control& control, Rng& rng) {
    constexpr int kTradeReach = 3;
    const auto& by_size = neighbourhood.by_size;
    const int machines = count_of(by_size);
    const int twins = std::min(count_of(neighbourhood.twins), 8 * machines);
    for (bool improved = true; improved && passes > 0; --passes) {
        const double before = state.energy();
        const double threshold = -1e-9 * before;
        for (int i = 0; i < machines; ++i) {
            if (i % 256 == 255 && control.halted()) return;
            try_move(state, by_size[i], threshold, rng);
            try_trade(state, by_size[i], by_size[(i + 1 + rng.below(kTradeReach)) % machines], threshold);
        }
        for (int i = twins - 1; i >= 0; --i) {
            if (i % 1024 == 1023 && control.halted()) return;
            try_twins(state, neighbourhood.twins[i], neighbourhood.restricted, threshold);
        }
        improved = state.energy() < before;
    }
}

}  // namespace pmsp
