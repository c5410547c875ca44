#include "search/moves.hpp"

#include <array>
#include <cmath>

namespace pmsp {
namespace {

constexpr int kHalf = 6;  // 2^6 subset sums fill one mask
constexpr int kMostMembers = 2 * kHalf;
constexpr int kMachinesSearched = 2048;

struct Members {
    std::array<int, kMostMembers> machines{};
    int count = 0;
};

// A random sample of the machines of the pattern that could stand at either option.
Members members_at(GramState& state, int pattern, Option one, Option other, Rng& rng) {
    const Problem& problem = state.problem();
    const int begin = rng.below(std::max(1, problem.machines() - kMachinesSearched + 1));
    const int end = std::min(problem.machines(), begin + kMachinesSearched);
    Members members;
    int seen = 0;
    for (int first = begin; first < end; first += kMaskBits) {
        auto mask = kernels().either(&state.plan()[first], one, other, std::min(kMaskBits, end - first));
        state.charge(6 + (10 * std::popcount(mask)));
        for (; mask != 0; mask &= mask - 1) {
            const int index = first + std::countr_zero(mask);
            const Machine& machine = problem.machine(index);
            if (machine.pattern != pattern) continue;
            if (!machine.allowed.empty() && !(problem.allows(index, one) && problem.allows(index, other)))
                continue;
            const int slot = ++seen <= kMostMembers ? seen - 1 : rng.below(seen);
            if (slot < kMostMembers) members.machines[slot] = index;
        }
    }
    members.count = std::min(seen, kMostMembers);
    return members;
}

// sums[subset] is the net size that leaves `one` when that subset changes sides.
void subset_sums(const GramState& state, std::span<const int> machines, int one, float* sums) {
    int filled = 1;
    for (const int machine : machines) {
        const auto size =
            static_cast<float>(state.plan()[machine] == one ? state.size(machine) : -state.size(machine));
        for (int subset = 0; subset < filled; ++subset) sums[filled + subset] = sums[subset] + size;
        filled *= 2;
    }
}

}  // namespace

bool try_resplit(GramState& state, int machine, Option other, double threshold, Rng& rng) {
    const Option one = state.plan()[machine];
    state.charge(25);
    const auto [slope, curve] = state.line(machine, one, other);
    if (one == other || curve < 1e-6 || state.problem().moves_limited()) return false;
    const Members members = members_at(state, state.problem().machine(machine).pattern, one, other, rng);
    if (members.count < 3) return false;

    const int low_count = std::min(members.count, kHalf);
    const auto machines = std::span(members.machines).first(members.count);
    alignas(64) std::array<float, kMaskBits> low{};
    alignas(64) std::array<float, kMaskBits> high{};
    subset_sums(state, machines.first(low_count), one, low.data());
    subset_sums(state, machines.subspan(low_count), one, high.data());

    const double centre = -slope / (2 * curve);
    const double radius = std::sqrt(std::max(0.0, (centre * centre) + (threshold / curve)));
    int seen = 0;
    int chosen = 0;
    const int high_subsets = 1 << (members.count - low_count);
    for (int subset = 0; subset < high_subsets; ++subset) {
        auto mask = kernels().between(low.data(), static_cast<float>(centre - radius) - high[subset],
                                      static_cast<float>(centre + radius) - high[subset], 1 << low_count);
        if (subset == 0) mask &= ~std::uint64_t{1};
        if (mask == 0) continue;
        const int count = std::popcount(mask);
        seen += count;
        state.charge(15);
        if (rng.below(seen) < count) chosen = (subset << low_count) | rng.pick_bit(mask);
    }
    state.charge(40 + (3 * high_subsets));
    if (seen == 0) return false;
    Members changing;
    for (int i = 0; i < members.count; ++i) {
        if (((chosen >> i) & 1) != 0) changing.machines[changing.count++] = machines[i];
    }
    state.exchange(std::span(changing.machines).first(changing.count), one, other);
    return true;
}

}  // namespace pmsp
