#include "search/anneal/range.hpp"

#include <algorithm>
#include <ranges>

#include "search/knob.hpp"

namespace pmsp {

double settling_temperature(const std::vector<Reading>& readings) {
    const auto freest = std::ranges::max_element(readings, {}, &Reading::mobility);
    const auto settling = std::find_if(freest, readings.end(), [&](const Reading& reading) {
        return reading.mobility < knob("HOT", 0.3) * freest->mobility;
    });
    return (settling == readings.end() ? freest : settling - 1)->temperature;
}

double freezing_temperature(const std::vector<Reading>& readings) {
    const double last = readings.back().energy;
    const auto thawed = std::find_if(readings.rbegin(), readings.rend(), [&](const Reading& reading) {
        return reading.energy - last > knob("THAW", 2) * reading.temperature;
    });
    // With a handful of machines the energy never stands that far above its end.
    return thawed == readings.rend() ? settling_temperature(readings) / 100
                                     : thawed->temperature * knob("COLD", 0.7);
}

}  // namespace pmsp
