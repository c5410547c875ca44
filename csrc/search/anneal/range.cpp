#include "search/anneal/range.hpp"

#include <algorithm>
#include <cmath>

#include "search/knob.hpp"

namespace pmsp {
namespace {

double between(double from, double to, double share) { return from * std::pow(to / from, share); }

}  // namespace

void Range::learn_hot(const std::vector<Reading>& readings) {
    const auto freest = std::ranges::max_element(readings, {}, &Reading::mobility);
    const auto settling = std::find_if(freest, readings.end(), [&](const Reading& reading) {
        return reading.mobility < knob("HOT", 0.3) * freest->mobility;
    });
    hot = (settling == readings.end() ? freest : settling - 1)->temperature;
}

void Range::learn_cold(const std::vector<Reading>& readings, int machines) {
    const double last = readings.back().energy;
    const auto coldest_with_excess = [&](auto excess) {
        const auto found = std::find_if(readings.rbegin(), readings.rend(),
                                        [&](const Reading& reading) { return reading.energy - last > excess(reading); });
        return found == readings.rend() ? hot : found->temperature;
    };
    // Each degree of freedom that still moves holds half a temperature of energy.
    const double frozen = coldest_with_excess([](const Reading& reading) { return 2 * reading.temperature; });
    const double left = knob("KNEE", 0.1) * last;
    // A late, lucky move is no sign of heat: each machine holds a few temperatures of energy at most.
    const double spent = std::max(coldest_with_excess([&](const Reading& /*reading*/) { return left; }), left / (knob("CAPY", 4) * machines));
    knee = std::min(std::max(spent, frozen) * knob("KF", 1), hot / knob("SPAN", 8));
    cold = std::clamp(frozen / 4, knee / 1e4, knee / 10);
}

double Range::temperature_at(double progress) const {
    const double at_knee = knob("ATKNEE", 0.85);
    if (progress < at_knee) return between(hot, knee, progress / at_knee);
    return between(knee, cold, (progress - at_knee) / (1 - at_knee));
}

}  // namespace pmsp
