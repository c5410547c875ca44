#pragma once

#include <cmath>
#include <type_traits>

#include "search/anneal/mix.hpp"
#include "search/moves.hpp"

namespace pmsp {

// The best plan that a walk passed, by the state's own account.
struct Record {
    Score score;
    Options plan;

    // Keeps the state's plan if it beats the record.
    template <class AnyState>
    void consider(AnyState& state) {
        const Score candidate = state.score_against(score);
        if (!(candidate < score)) return;
        score = candidate;
        plan = state.plan();
    }
};

// Moves at one temperature. Each trial draws an exponential threshold, which is the Metropolis rule.
template <class AnyState>
class Walk {
public:
    // Without a record, only where the walk ends matters.
    Walk(AnyState& state, const Neighbourhood& neighbourhood, double temperature, Rng rng, Record* record)
        : state_(&state),
          neighbourhood_(&neighbourhood),
          temperature_(temperature),
          rng_(rng),
          record_(record) {}

    // Brings each class up to its share of `work`.
    void continue_to(double work, const Mix& mix, Tallies& tallies) {
        for (int i = 0; i < count_of(mix.classes()); ++i) {
            const MoveClass& moves = mix.classes()[i];
            run_class(moves, (work * moves.share) - tallies[i].work, tallies[i]);
        }
    }

private:
    static constexpr int kTradeReach = 24;

    void run_class(const MoveClass& moves, double work, Tally& tally) {
        AnyState& state = *state_;
        const int* by_size = neighbourhood_->by_size.data();
        const Twins* twins = neighbourhood_->twins.data();
        const int machines = count_of(neighbourhood_->by_size);
        const bool restricted = neighbourhood_->restricted;
        switch (moves.kind) {
            case MoveKind::kSingle:
                repeat(moves, work, tally,
                       [&](int i, double threshold) { return try_move(state, by_size[i], threshold, rng_); });
                break;
            case MoveKind::kTrade:
                repeat(moves, work, tally, [&](int i, double threshold) {
                    const int low = std::max(0, i - kTradeReach);
                    const int partner = low + rng_.below(std::min(machines, i + kTradeReach) - low);
                    return try_trade(state, by_size[i], by_size[partner], threshold);
                });
                break;
            case MoveKind::kTwins:
                repeat(moves, work, tally, [&](int i, double threshold) {
                    return try_twins(state, twins[i], restricted, threshold);
                });
                break;
            case MoveKind::kResplit:
                if constexpr (std::is_same_v<AnyState, GramState>) {
                    repeat(moves, work, tally, [&](int i, double threshold) {
                        const int machine = by_size[i];
                        return try_resplit(state, machine, rng_.pick(state.problem().options(machine)),
                                           threshold, rng_);
                    });
                }
                break;
        }
    }

    template <class Trial>
    void repeat(const MoveClass& moves, double work, Tally& tally, Trial trial) {
        AnyState& state = *state_;
        const std::int64_t began = state.work();
        const std::int64_t end = began + static_cast<std::int64_t>(std::ceil(work));
        const double temperature = temperature_;
        const int begin = moves.begin;
        const int size = moves.end - begin;
        int trials = 0;
        for (; state.work() < end; ++trials) {
            const std::uint64_t bits = rng_.bits();
            const double before = state.energy();
            const double threshold = temperature * Rng::exponential(static_cast<std::uint32_t>(bits >> 32));
            if (!trial(begin + Rng::scaled(static_cast<std::uint32_t>(bits), size), threshold)) continue;
            const double step = std::min(std::abs(state.energy() - before) / temperature, 4.0);
            tally.travel += step * step;
            tally.climb += state.energy() > before ? step * step : 0;
            state.charge(15);
            if (record_ != nullptr) record_->consider(state);
        }
        tally.trials += trials;
        tally.work += static_cast<double>(state.work() - began);
    }

    AnyState* state_;
    const Neighbourhood* neighbourhood_;
    double temperature_;
    Rng rng_;
    Record* record_;
};

}  // namespace pmsp
