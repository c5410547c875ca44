#include "search/anneal/range.hpp"

#include <algorithm>
#include <cmath>

namespace pmsp {
namespace {

constexpr double kLeastTail = 10;  // the knee over the cold end

double between(double from, double to, double share) { return from * std::pow(to / from, share); }

}  // namespace

Range Range::around(double energy) {
    const double hot = energy > 0 ? 2 * energy : 1;
    return {.hot = hot, .knee = hot / 40, .cold = hot / 400};
}

void Range::learn_hot(const std::vector<Reading>& readings) {
    // Four fifths of all climbing happen above it. A single reading would be too noisy.
    double ahead = 0;
    for (const Reading& reading : readings) ahead += 0.8 * reading.mobility;
    hot = readings.front().temperature;
    for (const Reading& reading : readings) {
        ahead -= reading.mobility;
        if (ahead <= 0) break;
        hot = reading.temperature;
    }
}

void Range::learn_cold(const std::vector<Reading>& readings, int machines) {
    const double last = readings.back().energy;
    const auto coldest_with_excess = [&](auto excess) {
        const auto found = std::find_if(readings.rbegin(), readings.rend(), [&](const Reading& reading) {
            return reading.energy - last > excess(reading);
        });
        return found == readings.rend() ? hot : found->temperature;
    };
    // Each degree of freedom that still moves holds half a temperature of energy.
    const double frozen = coldest_with_excess([](const Reading& reading) { return 2 * reading.temperature; });
    const double left = 0.1 * last;
    // A late, lucky move is no sign of heat: each machine holds a few temperatures of energy at most.
    const double spent = std::max(coldest_with_excess([&](const Reading& /*reading*/) { return left; }),
                                  left / (4.0 * machines));
    knee = std::min(std::max(spent, frozen), hot / 8);
    cold = std::clamp(frozen / 4, knee / 1e4, knee / kLeastTail);
}

void Range::deepen(double factor) { knee = std::min(knee, std::max(knee / factor, kLeastTail * cold)); }

double Range::temperature_at(double progress) const {
    constexpr double kAtKnee = 0.72;
    if (progress < kAtKnee) return between(hot, knee, progress / kAtKnee);
    return between(knee, cold, (progress - kAtKnee) / (1 - kAtKnee));
}

}  // namespace pmsp
