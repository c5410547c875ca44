#pragma once

#include <bit>
#include <cmath>
#include <cstdint>
#include <numbers>

namespace pmsp {

// A SplitMix64 generator. One seed gives the same numbers on every platform, which the standard library's
// distributions do not.
class Rng {
public:
    explicit Rng(std::uint64_t seed) : state_(mix(seed)) {}
    // A stream for one task, so that results do not depend on which thread runs it.
    Rng(std::uint64_t seed, std::uint64_t task) : state_(mix(seed + mix(task + 1))) {}

    // 64 uniform bits.
    std::uint64_t bits() { return mix(state_ += 0x9e3779b97f4a7c15); }
    // A uniform integer from 0 to bound - 1, or 0 if the bound is 0.
    int below(int bound) { return scaled(static_cast<std::uint32_t>(bits()), bound); }
    // A uniform number in [0, 1).
    double unit() { return static_cast<double>(bits() >> 11) * 0x1p-53; }
    // True with this probability.
    bool chance(double probability) { return unit() < probability; }
    // A standard normal number.
    double normal() { return std::sqrt(-2 * std::log(1 - unit())) * std::cos(2 * std::numbers::pi * unit()); }

    // A uniform element of a range that is not empty.
    template <class Range>
    auto pick(const Range& range) {
        return range[below(static_cast<int>(range.size()))];
    }

    // The index of a random set bit. The mask must not be 0.
    int pick_bit(std::uint64_t mask) {
        if ((mask & (mask - 1)) != 0) {
            for (int skip = below(std::popcount(mask)); skip > 0; --skip) mask &= mask - 1;
        }
        return std::countr_zero(mask);
    }

    // Maps 32 uniform bits to an integer from 0 to bound - 1.
    static int scaled(std::uint32_t bits, int bound) {
        return static_cast<int>((std::uint64_t{bits} * static_cast<std::uint64_t>(bound)) >> 32);
    }

    // About -ln(u), to within 0.06: a float's bits are a piecewise linear logarithm.
    static float exponential(std::uint32_t bits) {
        constexpr auto kTop = std::bit_cast<std::int32_t>(0x1p31F);
        const auto value = static_cast<float>(static_cast<std::int32_t>(bits >> 1) | 1);
        return static_cast<float>(kTop - std::bit_cast<std::int32_t>(value)) *
               (std::numbers::ln2_v<float> * 0x1p-23F);
    }

private:
    static std::uint64_t mix(std::uint64_t value) {
        value = (value ^ (value >> 30)) * 0xbf58476d1ce4e5b9;
        value = (value ^ (value >> 27)) * 0x94d049bb133111eb;
        return value ^ (value >> 31);
    }

    std::uint64_t state_;
};

}  // namespace pmsp
