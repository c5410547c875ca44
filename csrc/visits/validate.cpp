#include <algorithm>
#include <initializer_list>
#include <limits>
#include <stdexcept>
#include <string>

#include "visits/model.hpp"

namespace pmsp::visits {
namespace {

void require(bool holds, const char* what) {
    if (!holds) throw std::invalid_argument(std::string("visit model: ") + what);
}

template <class T>
bool all_within(std::span<const T> values, std::int64_t low, std::int64_t end) {
    return std::ranges::all_of(values, [=](T value) { return value >= low && value < end; });
}

template <class T>
bool all_sized(std::initializer_list<std::span<const T>> arrays, std::size_t size) {
    return std::ranges::all_of(arrays, [=](std::span<const T> array) { return array.size() == size; });
}

void validate_series(const Arrays& a, std::int64_t visits) {
    const std::size_t series = a.option_counts.size();
    require(a.option_starts.size() == series && a.series_offsets.size() == series + 1,
            "series differ in size");
    require(a.series_offsets.front() == 0 && std::ranges::is_sorted(a.series_offsets) &&
                a.series_offsets.back() == std::ssize(a.series_visits),
            "the series' offsets are wrong");
    require(all_within(a.series_visits, 0, visits), "a series has no such visit");
    require(all_within(a.option_days, 0, std::ssize(a.period_of)), "an option is outside the plan");
    for (std::size_t s = 0; s < series; ++s) {
        const std::int64_t size = (a.series_offsets[s + 1] - a.series_offsets[s]) * a.option_counts[s];
        require(a.option_counts[s] > 0 && a.option_starts[s] >= 0 &&
                    a.option_starts[s] <= std::ssize(a.option_days) - size,
                "a series' options are out of range");
    }
}

}  // namespace

void validate(const Arrays& a) {
    const std::size_t days = a.period_of.size();
    const std::size_t resources = a.period_weights.size();
    const std::size_t day_rows = a.day_weights.size();
    const std::size_t orders = a.visit.size();
    require(days > 0 && resources > 0 && orders > 0, "it is empty");
    require(a.period_of.front() == 0 && std::ranges::is_sorted(a.period_of), "the periods are out of order");
    const std::size_t periods = static_cast<std::size_t>(a.period_of.back()) + 1;
    require(a.weekends.size() == days && a.calendars.size() % days == 0 && a.line_rates.size() % days == 0 &&
                a.soonest_before.size() % days == 0 && a.usual_stops.size() == a.most_stops.size() &&
                all_sized({a.peak_weights, a.hour_values}, resources) &&
                (day_rows == resources || day_rows == resources + 1) &&
                all_sized({a.period_targets, a.period_capacities}, resources * periods) &&
                all_sized({a.day_targets, a.day_capacities, a.day_ceilings}, day_rows * days),
            "the tables differ in size");
    require(all_sized({a.job, a.asset, a.group, a.craft, a.span, a.line, a.standby, a.critical, a.earliest,
                       a.latest, a.calendar, a.home, a.least_gap, a.usual_gap, a.most_gap, a.legal_gap},
                      orders) &&
                all_sized({a.hours, a.cost, a.downtime, a.move_price, a.distance_price, a.weekend_price,
                           a.replan_price, a.delay_price, a.early_price},
                          orders),
            "the work orders' arrays differ in size");
    constexpr int kFar = std::numeric_limits<int>::max() / 4;
    require(a.cost_resource >= kNone && a.cost_resource < std::ssize(a.period_weights) &&
                all_within(a.visit, 0, orders) && all_within(a.group, 0, kFar) &&
                all_within(a.asset, 0, std::ssize(a.usual_stops)) && all_within(a.craft, 0, resources) &&
                all_within(a.span, 1, days + 1) && all_within(a.standby, kNone, kFar) &&
                all_within(a.line, kNone, a.line_rates.size() / days) &&
                all_within(a.calendar, 0, a.calendars.size() / days) && all_within(a.earliest, 0, days) &&
                all_within(a.latest, 0, days) && all_within(a.home, 0, days) &&
                all_within(a.least_gap, -kFar, kFar) && all_within(a.usual_gap, -kFar, kFar) &&
                all_within(a.most_gap, -kFar, kFar) &&
                all_within(a.legal_gap, kNone, a.soonest_before.size() / days) &&
                all_within(a.soonest_before, 0, days),
            "an index or a day is out of range");
    std::vector<bool> used(std::ranges::max(a.visit) + 1);
    for (const int visit : a.visit) used[visit] = true;
    require(std::ranges::find(used, false) == used.end(), "a visit has no work order");
    validate_series(a, std::ssize(used));
}

}  // namespace pmsp::visits
