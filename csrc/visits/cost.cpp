#include "visits/cost.hpp"

#include <algorithm>
#include <numeric>

namespace pmsp::visits {
namespace {

// The value below which `share` of the positive values lie, or `fallback` if there are none.
double quantile(std::vector<double>& values, double share, double fallback) {
    std::erase_if(values, [](double value) { return value <= 0; });
    if (values.empty()) return fallback;
    const auto nth = values.begin() + static_cast<std::ptrdiff_t>(share * (count_of(values) - 1));
    std::ranges::nth_element(values, nth);
    return *nth;
}

}  // namespace

Scales::Scales(const Model& model) {
    const Arrays& a = model.arrays();
    std::vector<double> totals(model.resources());
    for (const Order& order : model.orders()) {
        totals[order.craft] += order.hours * order.span;
        if (order.cost > 0) totals[a.cost_resource] += order.cost;
    }
    std::vector<double> line_rates(model.lines());
    for (int line = 0; line < model.lines(); ++line) {
        std::vector<double> rates(model.days());
        for (int day = 0; day < model.days(); ++day) rates[day] = model.line_rate(line, day);
        line_rates[line] = quantile(rates, 0.5, 0);
    }
    std::vector<double> sizes;
    std::vector<double> levels;
    std::vector<double> day_levels;
    std::vector<double> stops;
    std::vector<std::vector<double>> stops_by_cluster(model.clusters());
    level_swing = 0;
    for (const Visit& visit : model.visits()) {
        double size = 0;
        double level = 0;
        double day_level = 0;
        double swing = visit.replan_price + ((visit.delay_price + visit.early_price) * model.days());
        const auto count = [&](int resource, double amount) {
            level += a.period_weights[resource] * amount * amount;
            swing += 2 * a.period_weights[resource] * amount * totals[resource];
        };
        for (const Order& order : model.orders_of(visit)) {
            size += order.hours;
            day_level += a.day_weights[order.craft] * order.hours * order.hours;
            count(order.craft, order.hours * order.span);
            if (order.cost > 0) count(a.cost_resource, order.cost);
            if (order.line == kNone) continue;
            stops.push_back(line_rates[order.line] * order.downtime * order.span);
            stops_by_cluster[visit.cluster].push_back(stops.back());
        }
        sizes.push_back(size);
        levels.push_back(level);
        day_levels.push_back(day_level + visit.move_price);
        level_swing = std::max(level_swing, swing);
    }
    hours = quantile(sizes, 0.5, 1);
    most_hours = quantile(sizes, 1, 1);
    clash = 4 * most_hours;
    small_level = quantile(levels, 0.2, 1);
    large_level = quantile(levels, 0.97, 1);
    small_day_level = quantile(day_levels, 0.2, 1);
    large_day_level = quantile(day_levels, 0.97, 1);
    level_swing = std::max(level_swing, large_level);
    least_stop = quantile(stops, 0, 0);
    usual_stop = quantile(stops, 0.5, 0);
    most_stop = quantile(stops, 1, 0);
    for (auto& own : stops_by_cluster)
        stop_sizes.push_back(usual_stop > 0 ? quantile(own, 0.5, usual_stop) / usual_stop : 1);
}

Cost noise_of(const Scales& scales) {
    return {.broken = 1e-6,
            .overload = 1e-7 * scales.hours,
            .priced_overload = 1e-7 * scales.hours,
            .changes = 1e-6,
            .production = 1e-10 * scales.most_stop,
            .stop_dispersion = 0,
            .peak = 1e-7 * scales.hours,
            .level = 1e-13 * scales.level_swing,
            .day_level = 1e-8 * scales.small_day_level};
}

Cost operator-(const Cost& one, const Cost& two) {
    return {.broken = one.broken - two.broken,
            .overload = one.overload - two.overload,
            .priced_overload = one.priced_overload - two.priced_overload,
            .changes = one.changes - two.changes,
            .production = one.production - two.production,
            .stop_dispersion = one.stop_dispersion - two.stop_dispersion,
            .peak = one.peak - two.peak,
            .level = one.level - two.level,
            .day_level = one.day_level - two.day_level};
}

}  // namespace pmsp::visits
