#include "model/rotation_table.hpp"

#include <cmath>
#include <map>

namespace pmsp {

bool RotationTable::suits(const Problem& problem) {
    constexpr double kMostFloats = 16e6;
    const double cells = 1.0 * problem.shape().resources * round_up(problem.shape().periods, kFloatGroup);
    return cells <= kMostRotatedCells && 3 * cells * count_of(problem.patterns()) <= kMostFloats &&
           std::ranges::all_of(problem.patterns(), &Pattern::is_rotation);
}

RotationTable::RotationTable(const Problem& problem, const Scales& scales)
    : shape_(problem.shape()), energy_(scales.energy), idle_(std::size_t{2} * size()) {
    for (int t = 0; t < shape_.periods; ++t) {
        for (int r = 0; r < shape_.resources; ++r) {
            cells_.push_back({.per_job = 1 / scales.job[r],
                              .place = (r * width()) + ((shape_.periods - t) % shape_.periods)});
        }
    }
    for (const Pattern& pattern : problem.patterns()) cycles_.push_back(lay_out(pattern));
}

RotationTable::Cycle RotationTable::lay_out(const Pattern& pattern) const {
    const int resources = shape_.resources;
    const int periods = shape_.periods;
    Cycle cycle;
    pattern.for_each_entry(
        0, [&](int cell, double amount) { cycle.largest = std::max(cycle.largest, amount * per_job(cell)); });
    std::vector<float> steps(shape_.cells());
    pattern.for_each_entry(0, [&](int cell, double amount) {
        if (cycle.largest > 0) steps[cell] = static_cast<float>(amount * per_job(cell) / cycle.largest);
    });

    cycle.rows.resize(std::size_t{2} * size());
    std::map<std::vector<float>, std::vector<int>> visits_of;
    for (int t = 0; t < periods; ++t) {
        const auto step = std::span(steps).subspan(static_cast<std::size_t>(t) * resources, resources);
        if (std::ranges::max(step) == 0) continue;
        const int reversed = (periods - t) % periods;
        for (int r = 0; r < resources; ++r) {
            const int first = (2 * r * width()) + reversed;
            cycle.rows[first] = cycle.rows[first + periods] = step[r];
        }
        visits_of[{step.begin(), step.end()}].push_back(reversed);
    }
    for (const auto& [amounts, visits] : visits_of) {
        cycle.amounts.insert(cycle.amounts.end(), amounts.begin(), amounts.end());
        cycle.visits.insert(cycle.visits.end(), visits.begin(), visits.end());
        cycle.ends.push_back(count_of(cycle.visits));
    }
    return cycle;
}

Array<float> RotationTable::costs(const Array<double>& per_cell, int power) const {
    constexpr double kDearest = 1e20;  // sums must stay within a float's range
    Array<float> table(per_cell.empty() ? 0 : size());
    for (int cell = 0; cell < count_of(per_cell); ++cell) {
        double cost = per_cell[cell] / energy_;
        for (int i = 0; i < power; ++i) cost /= per_job(cell);
        table[place(cell)] = static_cast<float>(std::min(cost, kDearest));
    }
    return table;
}

Array<float> RotationTable::headroom(const CellCosts& costs) const {
    if (costs.penalty == nullptr) return {};
    Array<float> table(size());
    for (int cell = 0; cell < shape_.cells(); ++cell)
        table[place(cell)] = in_jobs(cell, costs.limit[cell] - costs.pivot[cell]);
    return table;
}

}  // namespace pmsp
