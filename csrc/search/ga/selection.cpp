#include "search/ga/selection.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace pmsp {

void Selector::prepare(std::span<const double> costs) {
    costs_ = costs;
    const int count = count_of(costs);
    wheel_.resize(count);
    if (selection_ == Selection::kRoulette) {
        // Fitness is the distance from the worst, so the units of the loads do not matter. The worst keeps a
        // sliver, so that a uniform population still has a wheel.
        const auto [best, worst] = std::ranges::minmax(costs);
        const double sliver = worst > best ? (worst - best) / count : 1;
        for (int i = 0; i < count; ++i) wheel_[i] = worst - costs[i] + sliver;
    } else if (selection_ == Selection::kRanking) {
        order_.resize(count);
        std::iota(order_.begin(), order_.end(), 0);
        std::ranges::sort(order_, {}, [&](int member) { return std::pair(costs[member], member); });
        for (int rank = 0; rank < count; ++rank) wheel_[order_[rank]] = count - rank;
    } else {
        return;
    }
    std::partial_sum(wheel_.begin(), wheel_.end(), wheel_.begin());
}

int Selector::draw(Rng& rng) const {
    const int count = count_of(costs_);
    if (selection_ == Selection::kUniform) return rng.below(count);
    if (selection_ == Selection::kTournament) {
        const int one = rng.below(count);
        const int other = rng.below(count);
        return costs_[other] < costs_[one] ? other : one;
    }
    // A binary search without branches, which would be unpredictable.
    const double ball = rng.unit() * wheel_.back();
    int first = 0;
    for (int left = count; left > 1; left -= left / 2)
        first += (left / 2) * static_cast<int>(wheel_[first + (left / 2) - 1] <= ball);
    return first;
}

}  // namespace pmsp
