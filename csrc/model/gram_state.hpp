#pragma once

#include <array>

#include "model/gram_table.hpp"
#include "model/rng.hpp"
#include "model/state.hpp"

namespace pmsp {

// A State whose energy is the variance, in the table's units. It holds the plan's covariance with every
// option, so trying a move is O(1) and making one is O(table width). It ignores limits and peaks. State
// describes the members that both kinds share.
class alignas(64) GramState : public State {
public:
    using Shared = GramTable;

    // Moving a total size d between two options of one pattern changes the energy by d (slope + d curve).
    struct Line {
        double slope;
        double curve;

        double at(double size) const { return size * (slope + (size * curve)); }
    };

    // The table must outlive the state. Call `reset` before anything else.
    explicit GramState(const GramTable& table)
        : State(table.problem()), table_(&table), overlaps_(table.width()) {}

    static double reset_work(const GramTable& table) { return table.project_work(); }

    void reset(std::span<const Option> plan, std::span<const double> bias = {}) {
        set_plan(plan);
        Array<double> biased = load();
        kernels_->add(biased.data(), bias.data(), 1, count_of(bias));
        energy_ = table_->project(std::move(biased), overlaps_.data());
        charge(table_->project_work());
    }

    // The plan's load per cell, computed afresh.
    Array<double> load() const {
        Array<double> load(problem_->cells());
        problem_->fill_load(plan_, load.data());
        return load;
    }

    double unbiased_energy(const Array<double>& load) const { return table_->project(load, nullptr); }

    // The machine's scale, in the table's units.
    double size(int machine) const { return table_->item(machine).size; }

    // The change of energy for moving any size of the machine's pattern from one option to another.
    Line line(int machine, int from, int to) const {
        const auto& item = table_->item(machine);
        const float* half_norms = table_->half_norms(item);
        return {
            .slope = 2.0 * (overlaps_[item.segment + to] - overlaps_[item.segment + from]),
            .curve = 2.0 * (half_norms[from] + half_norms[to] - table_->row(item, from)[item.column + to])};
    }

    double delta(int machine, int option) {
        work_ += 2;
        return line(machine, plan_[machine], option).at(size(machine));
    }

    // Tries every option at once, and draws one of those whose delta is below the threshold.
    Move draw_move(int machine, double threshold, Rng& rng) {
        const auto& item = table_->item(machine);
        const int from = plan_[machine];
        const auto size = static_cast<float>(item.size);
        const float* overlaps = overlaps_.data() + item.segment;
        const float* row = table_->row(item, from) + item.column;
        const float* half_norms = table_->half_norms(item);
        const float bound = overlaps[from] + (size * (half_norms[from] - row[from])) +
                            (static_cast<float>(threshold) / ((2 * size) + 1e-30F));
        work_ += 8 + (item.options / 16);
        int seen = 0;
        int chosen = kNoOption;
        for (int first = 0, word = 0; first < item.options; first += kMaskBits, ++word) {
            std::uint64_t mask = kernels_->below(overlaps + first, row + first, half_norms + first, size,
                                                 bound, std::min(kMaskBits, item.options - first));
            if (from / kMaskBits == word) mask &= ~(std::uint64_t{1} << (from % kMaskBits));
            if (item.allowed >= 0) mask &= table_->allowed(item, word);
            if (mask == 0) continue;
            const int count = std::popcount(mask);
            seen += count;
            work_ += 15;
            if (seen == count || rng.below(seen) < count) chosen = first + rng.pick_bit(mask);
        }
        return chosen == kNoOption ? Move{} : Move{.option = chosen, .delta = delta(machine, chosen)};
    }

    double pair_delta(int first, int first_to, int second, int second_to) {
        const auto& one = table_->item(first);
        const auto& two = table_->item(second);
        const float* from = table_->row(one, plan_[first]) + two.column;
        const float* to = table_->row(one, first_to) + two.column;
        const float cross = (to[second_to] - to[plan_[second]]) - (from[second_to] - from[plan_[second]]);
        work_ += 6;
        return delta(first, first_to) + delta(second, second_to) + (2 * one.size * two.size * cross);
    }

    // Twins share a pattern; they exchange options.
    double twin_delta(int first, int second) {
        work_ += 3;
        return line(first, plan_[first], plan_[second]).at(size(first) - size(second));
    }

    void apply(int machine, int option) { exchange(std::span(&machine, 1), plan_[machine], option); }

    void swap_twins(int first, int second) {
        const std::array both{first, second};
        exchange(both, plan_[first], plan_[second]);
    }

    // Moves each of `machines` from `one` to `other`, or the reverse. They must share a pattern and be at one
    // of the two options. A single update serves them all.
    void exchange(std::span<const int> machines, int one, int other) {
        double net = 0;
        for (const int machine : machines) {
            const bool forward = plan_[machine] == one;
            net += forward ? size(machine) : -size(machine);
            set_option(machine, forward ? other : one);
        }
        energy_ += line(machines[0], one, other).at(net);
        table_->shift(overlaps_.data(), table_->item(machines[0]), one, other, net);
        work_ += table_->shift_work();
    }

    // The energy as a score with no overload, since this state ignores limits.
    Score score_against(const Score& /*record*/) const { return {.overload = 0, .objective = energy_}; }

private:
    const GramTable* table_;
    const Kernels* kernels_ = &kernels();
    Array<float> overlaps_;
};

}  // namespace pmsp
