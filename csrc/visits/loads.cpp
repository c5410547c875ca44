#include "visits/loads.hpp"

#include <limits>

namespace pmsp::visits {

Loads::Loads(const Model& model) : model_(&model), first_day_cell_(model.arrays().period_targets.size()) {
    const Arrays& a = model.arrays();
    const auto append = [&](std::span<const double> weights, std::span<const double> targets,
                            std::span<const double> capacities) {
        const std::size_t width = targets.size() / weights.size();
        for (std::size_t index = 0; index < targets.size(); ++index) {
            // Half of what the scorer lets pass, so that a plan that fits here fits there.
            const double slack = 5e-10 * std::max(1.0, capacities[index]);
            cells_.push_back(
                {.target = targets[index],
                 .weight = weights[index / width],
                 .capacity = capacities[index] + slack,
                 .ceiling = std::numeric_limits<double>::infinity(),
                 .hour_value = index / width < a.hour_values.size() ? a.hour_values[index / width] : 1});
        }
    };
    append(a.period_weights, a.period_targets, a.period_capacities);
    append(a.day_weights, a.day_targets, a.day_capacities);
    for (std::size_t index = 0; index < a.day_ceilings.size(); ++index) {
        cells_[first_day_cell_ + index].ceiling = a.day_ceilings[index];
    }
    if (count_of(a.day_weights) > model.resources()) first_total_cell_ = cells_.size() - model.days();
}

void Loads::recount(std::span<const int> days, Cost& cost) {
    for (Cell& cell : cells_) cell.load = cell.critical = 0;
    for (int index = 0; index < count_of(days); ++index) {
        for_each_cell(model_->visit(index), days[index], [](Cell& cell, double amount, bool critical, bool) {
            cell.load += amount;
            if (critical) cell.critical += amount;
        });
    }
    double squares = 0;
    for (std::size_t index = 0; index < cells_.size(); ++index) {
        const Cell& cell = cells_[index];
        const double deviation = cell.load - cell.target;
        (index < first_day_cell_ ? squares : cost.day_level) += cell.weight * deviation * deviation;
        cost.overload += cell.overload();
        cost.priced_overload += cell.price * cell.overload();
        if (index < first_day_cell_) {
            cost.peak += cell.peak();
        } else {
            cost.level += cell.crowding();
        }
    }
    cost.level += squares;
    spread_ = squares / model_->periods();
}

bool Loads::is_overloaded(const Visit& visit, int day) {
    bool found = false;
    for_each_cell(visit, day, [&](Cell& cell, double amount, bool, bool) {
        found = found || (amount > 0 && cell.load > cell.capacity);
    });
    return found;
}

double Loads::highest(int resource) { return std::ranges::max(periods_of(resource), {}, &Cell::load).load; }

}  // namespace pmsp::visits
