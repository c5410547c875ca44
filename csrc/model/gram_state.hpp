#pragma once

#include <array>

#include "model/gram_table.hpp"
#include "model/rng.hpp"
#include "model/state.hpp"

namespace pmsp {

// A plan with its covariance against every option. A trial costs O(1), and only accepted moves pay for
// an update. It sees the variance alone, and no limit.
class alignas(64) GramState : public State {
public:
    using Terrain = GramTable;

    // Moving a total size d between two options of one pattern changes the energy by d (slope + d curve).
    struct Line {
        double slope;
        double curve;

        double at(double size) const { return size * (slope + (size * curve)); }
    };

    explicit GramState(const GramTable& table)
        : State(table.problem()), table_(&table), overlaps_(table.width()) {}

    static double reset_work(const GramTable& table) { return table.project_work(); }

    void reset(std::span<const Gene> genes, std::span<const double> bias = {}) {
        set_genes(genes);
        Array<double> biased = load();
        kernels_->add(biased.data(), bias.data(), 1, count_of(bias));
        energy_ = table_->project(std::move(biased), overlaps_.data());
        charge(table_->project_work());
    }

    Array<double> load() const {
        Array<double> load(problem_->cells());
        problem_->fill_load(genes_, load.data());
        return load;
    }

    double unbiased_energy(const Array<double>& load) const { return table_->project(load, nullptr); }

    double size(int machine) const { return table_->item(machine).size; }

    Line line(int machine, int from, int to) const {
        const auto& item = table_->item(machine);
        const float* half_norms = table_->half_norms(item);
        return {
            .slope = 2.0 * (overlaps_[item.segment + to] - overlaps_[item.segment + from]),
            .curve = 2.0 * (half_norms[from] + half_norms[to] - table_->row(item, from)[item.column + to])};
    }

    double delta(int machine, int option) {
        work_ += 2;
        return line(machine, genes_[machine], option).at(size(machine));
    }

    // Tries every option at once, and draws one of those whose delta is below the threshold.
    Move draw_move(int machine, double threshold, Rng& rng) {
        const auto& item = table_->item(machine);
        const int from = genes_[machine];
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
        const float* from = table_->row(one, genes_[first]) + two.column;
        const float* to = table_->row(one, first_to) + two.column;
        const float cross = (to[second_to] - to[genes_[second]]) - (from[second_to] - from[genes_[second]]);
        work_ += 6;
        return delta(first, first_to) + delta(second, second_to) + (2 * one.size * two.size * cross);
    }

    // Twins share a pattern; they exchange options.
    double twin_delta(int first, int second) {
        work_ += 3;
        return line(first, genes_[first], genes_[second]).at(size(first) - size(second));
    }

    void apply(int machine, int option) { exchange(std::span(&machine, 1), genes_[machine], option); }

    void swap_twins(int first, int second) {
        const std::array both{first, second};
        exchange(both, genes_[first], genes_[second]);
    }

    // Machines of one pattern, each at one of two options, go to the other. One update serves them all,
    // which also keeps the rounding error as small as their net size.
    void exchange(std::span<const int> machines, int one, int other) {
        double net = 0;
        for (const int machine : machines) {
            const bool forward = genes_[machine] == one;
            net += forward ? size(machine) : -size(machine);
            set_gene(machine, forward ? other : one);
        }
        energy_ += line(machines[0], one, other).at(net);
        table_->shift(overlaps_.data(), table_->item(machines[0]), one, other, net);
        work_ += table_->shift_work();
    }

    // The score if it may beat the record, else an infinite one. Limits are not seen.
    Score score_against(const Score& /*record*/) const { return {.overload = 0, .objective = energy_}; }

private:
    const GramTable* table_;
    const Kernels* kernels_ = &kernels();
    Array<float> overlaps_;
};

}  // namespace pmsp
