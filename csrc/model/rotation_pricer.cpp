#include "model/rotation_pricer.hpp"

#include <utility>

namespace pmsp {

RotationPricer::RotationPricer(const CostModel& cost_model)
    : cost_model_(&cost_model), table_(cost_model.rotations()) {
    if (table_ != nullptr) deviation_.resize(table_->size());
}

void RotationPricer::follow_pivots(const CellCosts& costs) {
    const bool own = table_ != nullptr && costs.pivot != cost_model_->costs().pivot;
    headroom_ = own ? table_->headroom(costs) : Array<float>{};
}

CellRows RotationPricer::rows() const {
    CellRows rows = cost_model_->row_costs();
    rows.deviation = deviation_.data();
    if (!headroom_.empty()) rows.headroom = headroom_.data();
    return rows;
}

double RotationPricer::draw_work(int machine) const {
    const auto& cycle = table_->cycle(cost_model_->problem().machine(machine).pattern);
    return 25 + (0.07 * table_->size() * (1 + count_of(cycle.ends))) +
           (0.03 * table_->width() * (10 + count_of(cycle.visits)));
}

void RotationPricer::price(int machine, int from, Costs& costs) const {
    const Machine& priced = cost_model_->problem().machine(machine);
    const auto& cycle = table_->cycle(priced.pattern);
    kernels().price_rotations(
        rows(),
        {.present = from == kNoOption ? table_->idle_window() : table_->window(cycle, from),
         .size = static_cast<float>(priced.scale * cycle.largest),
         .operations = count_of(cycle.ends),
         .amounts = cycle.amounts.data(),
         .ends = cycle.ends.data(),
         .visits = cycle.visits.data()},
        costs.data());
}

// NOLINTBEGIN(cppcoreguidelines-pro-type-member-init): clearing the arrays would cost more than the pricing
int RotationPricer::cheapest_option(int machine) const {
    alignas(64) Costs costs;
    price(machine, kNoOption, costs);
    return std::ranges::min(cost_model_->problem().options(machine), {},
                            [&](Option option) { return costs[option]; });
}

Move RotationPricer::draw_move(int machine, int from, double threshold, Rng& rng) const {
    alignas(64) Costs costs;
    std::array<Option, kMostRotatedCells> below;
    price(machine, from, costs);
    const double present = std::exchange(costs[from], std::numeric_limits<float>::infinity());
    const auto bound = static_cast<float>(std::min(present + (threshold / table_->energy()), 1e38));
    int count = 0;
    for (const Option option : cost_model_->problem().options(machine)) {
        below[count] = option;
        count += static_cast<int>(costs[option] < bound);
    }
    if (count == 0) return {};
    const int option = below[rng.below(count)];
    return {.option = option, .delta = table_->energy() * (costs[option] - present)};
}
// NOLINTEND(cppcoreguidelines-pro-type-member-init)

double RotationPricer::pair_delta(const std::array<Step, 2>& steps) const {
    const auto shift_of = [&](const Step& step) {
        const Machine& machine = cost_model_->problem().machine(step.machine);
        const auto& cycle = table_->cycle(machine.pattern);
        return RowShift{.from = table_->window(cycle, step.from),
                        .to = table_->window(cycle, step.to),
                        .size = static_cast<float>(machine.scale * cycle.largest)};
    };
    return table_->energy() * kernels().price_shifts(rows(), shift_of(steps[0]), shift_of(steps[1]));
}

}  // namespace pmsp
