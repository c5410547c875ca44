#include "model/problem.hpp"

#include <cmath>
#include <numeric>

#include "kernels/dispatch.hpp"

namespace pmsp {
namespace {

constexpr double kCapacityTolerance = 1e-9;  // as in pmsp.scoring
constexpr double kMostUnrolledCells = 16e6;

int period_major(Shape shape, int cell) {
    return (cell % shape.periods * shape.resources) + (cell / shape.periods);
}

Array<double> transposed(Shape shape, std::span<const double> table) {
    Array<double> result(table.size());
    for (int cell = 0; cell < shape.cells(); ++cell) result[period_major(shape, cell)] = table[cell];
    return result;
}

}  // namespace

Problem::Problem(const ProblemData& data) : shape_(data.shape), max_moves_(data.max_moves), peak_(data.peak) {
    validate(data);
    Meter meter;
    const Meter::Scope scope(&meter);
    weights_.assign(data.weights.begin(), data.weights.end());
    base_ = transposed(shape_, data.base);
    capacity_ = transposed(shape_, data.capacity);
    read_patterns(data);
    read_machines(data);
    describe();
    bytes_ = meter.held();
}

Problem Problem::with_options(std::span<const Options> options) const {
    Problem copy = *this;
    for (int index = 0; index < machines(); ++index) {
        if (options[index].size() < this->options(index).size())
            copy.machines_[index].allowed = options[index];
    }
    std::erase_if(copy.movable_, [&](int index) { return options[index].size() == 1; });
    copy.rotation_symmetric_ = false;
    return copy;
}

Problem Problem::with_variance_of(std::span<const double> weights, std::span<const double> extra) const {
    Problem copy = *this;
    copy.peak_ = false;
    copy.weights_.assign(weights.begin(), weights.end());
    for (int cell = 0; cell < cells(); ++cell) {
        copy.base_[cell] += extra[cell];
        copy.capacity_[cell] += extra[cell];
    }
    copy.fill_work_ = 0;
    copy.describe();
    // The tolerance must not grow with the capacity.
    for (int cell = 0; cell < cells(); ++cell) copy.limit_[cell] = limit_[cell] + extra[cell];
    return copy;
}

void Problem::read_patterns(const ProblemData& data) {
    const int resources = shape_.resources;
    const std::size_t cycles = data.cycle_offsets.size() - 1;
    const std::size_t calendars = data.calendar_offsets.size() - 1;
    const bool unrolled = (static_cast<double>(data.cycle_steps.size()) * resources) +
                              (static_cast<double>(cycles) * cells()) <=
                          kMostUnrolledCells;
    // The variance is quadratic, so amounts compare by the root of their weight.
    std::vector<double> worth(resources);
    for (int r = 0; r < resources; ++r) worth[r] = (peak_ ? weights_[r] : std::sqrt(weights_[r])) + 1e-100;

    patterns_.reserve(cycles + calendars);
    std::vector<double> steps;
    for (std::size_t cycle = 0; cycle < cycles; ++cycle) {
        steps.clear();
        for (auto step = data.cycle_offsets[cycle]; step < data.cycle_offsets[cycle + 1]; ++step) {
            const auto operation = static_cast<std::size_t>(data.cycle_steps[step]);
            for (const double amount : data.operation_loads.subspan(operation * resources, resources))
                steps.push_back(amount);
        }
        patterns_.push_back(Pattern::cycle(shape_, steps, worth, unrolled));
    }
    for (std::size_t calendar = 0; calendar < calendars; ++calendar) {
        std::vector<std::vector<Entry>> rows;
        for (auto row = data.calendar_offsets[calendar]; row < data.calendar_offsets[calendar + 1]; ++row) {
            auto& entries = rows.emplace_back();
            for (auto i = data.row_offsets[row]; i < data.row_offsets[row + 1]; ++i) {
                entries.push_back({.cell = period_major(shape_, data.cells[i]), .amount = data.amounts[i]});
            }
        }
        patterns_.push_back(Pattern::calendar(shape_, std::move(rows), worth));
    }
    every_option_.resize(std::ranges::max_element(patterns_, {}, &Pattern::options)->options());
    std::iota(every_option_.begin(), every_option_.end(), Option{0});
}

void Problem::read_machines(const ProblemData& data) {
    machines_.resize(data.patterns.size());
    for (int index = 0; index < machines(); ++index) {
        Machine& machine = machines_[index];
        machine.pattern = data.patterns[index];
        machine.current = data.current[index];
        machine.scale = data.scales[index];
        const auto allowed =
            data.allowed.first(data.allowed_offsets[index + 1]).subspan(data.allowed_offsets[index]);
        if (count_of(allowed) < pattern_of(index).options())
            machine.allowed.assign(allowed.begin(), allowed.end());
        if (options(index).size() > 1) movable_.push_back(index);
    }
}

void Problem::describe() {
    int with_current = 0;
    rotation_symmetric_ = true;
    Options typical(machines());
    for (int index = 0; index < machines(); ++index) {
        typical[index] = options(index)[index % options(index).size()];
        with_current += static_cast<int>(machines_[index].current != kNoOption);
        totals_vary_ |= pattern_of(index).totals_vary();
        rotation_symmetric_ &= pattern_of(index).is_rotation() && machines_[index].allowed.empty();
        fill_work_ += row_work(index);
    }
    moves_limited_ = max_moves_ < with_current;
    rotation_symmetric_ &= !moves_limited_;

    const int resources = shape_.resources;
    Array<double> load(cells());
    fill_load(typical, load.data());
    std::vector<double> totals(resources);
    for (int cell = 0; cell < cells(); ++cell) totals[cell % resources] += load[cell];
    for (Array<double>* table : {&limit_, &cell_weights_, &mean_}) table->resize(cells());
    for (int cell = 0; cell < cells(); ++cell) {
        const int r = cell % resources;
        limit_[cell] = capacity_[cell] + (kCapacityTolerance * std::max(1.0, capacity_[cell]));
        cell_weights_[cell] = weights_[r] / shape_.periods;
        mean_[cell] = totals[r] / shape_.periods;
        has_limits_ |= capacity_[cell] < kInfinity;
        rotation_symmetric_ &= base_[cell] == base_[r] && capacity_[cell] == capacity_[r];
    }
}

int Problem::moved_count(std::span<const Option> plan) const {
    int count = 0;
    for (int index = 0; index < machines(); ++index) count += is_moved(index, plan[index]);
    return count;
}

void Problem::move(double* load, int machine, int from, int to) const {
    pattern_of(machine).add_to(load, from, -machines_[machine].scale);
    pattern_of(machine).add_to(load, to, machines_[machine].scale);
}

void Problem::fill_load(std::span<const Option> plan, double* load) const {
    std::ranges::copy(base_, load);
    for (int index = 0; index < machines(); ++index)
        pattern_of(index).add_to(load, plan[index], machines_[index].scale);
}

double Problem::objective_of(const double* load) const {
    if (!peak_ && !totals_vary_) return kernels().spread(load, mean_.data(), cell_weights_.data(), cells());
    const auto [resources, periods] = shape_;
    double objective = 0;
    for (int r = 0; r < resources; ++r) {
        if (weights_[r] == 0) continue;
        double highest = 0;
        double total = 0;
        for (int cell = r; cell < cells(); cell += resources) {
            highest = std::max(highest, load[cell]);
            total += load[cell];
        }
        const double mean = total / periods;
        double squares = 0;
        for (int cell = r; cell < cells() && !peak_; cell += resources)
            squares += (load[cell] - mean) * (load[cell] - mean);
        objective += weights_[r] * (peak_ ? highest : squares / periods);
    }
    return objective;
}

Score Problem::score_load(const double* load) const {
    return {.overload = has_limits_ ? kernels().overload(load, capacity_.data(), limit_.data(), cells()) : 0,
            .objective = objective_of(load)};
}

Score Problem::score(std::span<const Option> plan) const {
    Array<double> load(cells());
    fill_load(plan, load.data());
    return score_load(load.data());
}

}  // namespace pmsp
