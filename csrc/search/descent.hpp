#pragma once

#include <type_traits>

#include "search/control.hpp"
#include "search/moves.hpp"

namespace pmsp {

// Local search: takes improving moves, trades and swaps until a pass finds none, for a few passes at most.
template <class AnyState>
void descend(AnyState& state, const Neighbourhood& neighbourhood, Control& control, Rng& rng) {
    constexpr bool kByGram = std::is_same_v<AnyState, GramState>;
    constexpr int kPasses = kByGram ? 8 : 4;
    constexpr int kTwinsPerMachine = kByGram ? 8 : 2;
    constexpr int kTradeReach = 6;
    const auto& by_size = neighbourhood.by_size;
    const int machines = count_of(by_size);
    const int twins = std::min(count_of(neighbourhood.twins), kTwinsPerMachine * machines);
    const auto halted = [&](int trial) { return trial % 512 == 511 && control.halted(); };
    for (int pass = 0; pass < kPasses; ++pass) {
        const double before = state.energy();
        const double threshold = -1e-7 * std::abs(before);
        for (int i = 0; i < machines; ++i) {
            if (halted(i)) return;
            try_move(state, by_size[i], threshold, rng);
            try_trade(state, by_size[i], by_size[(i + 1 + rng.below(kTradeReach)) % machines], threshold);
        }
        for (int i = twins - 1; i >= 0; --i) {
            if (halted(i)) return;
            try_twins(state, neighbourhood.twins[i], neighbourhood.restricted, threshold);
        }
        if constexpr (kByGram) {
            for (int i = 0; twins > 0 && i < machines / 4; ++i) {
                if (halted(i)) return;
                const Twins pair = rng.pick(neighbourhood.twins);
                try_resplit(state, pair.first, state.plan()[pair.second], threshold, rng);
            }
        }
        if (state.energy() >= before + threshold) return;
    }
}

}  // namespace pmsp
