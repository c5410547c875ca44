#pragma once

#include <array>

#include "kernels/dispatch.hpp"
#include "model/cost_model.hpp"
#include "model/rng.hpp"
#include "model/state.hpp"

namespace pmsp {

// A LoadState's loads in the layout of a RotationTable, where vector loops price every option of a machine
// at once. It holds copies, made from the doubles after each move, so its rounding errors do not add up.
class RotationPricer {
public:
    // One machine's move.
    struct Step {
        int machine;
        int from;
        int to;
    };

    // The cost model must outlive it. If that has no RotationTable, the pricer is false and prices nothing.
    explicit RotationPricer(const CostModel& cost_model);

    // False if the plant has no such table.
    explicit operator bool() const { return table_ != nullptr; }

    // Takes the pivots from `costs`, which differ from the cost model's when the state has a bias.
    void follow_pivots(const CellCosts& costs);
    // Records a cell's load. Call it for every cell that changes.
    void copy(int cell, double load, const CellCosts& costs) {
        deviation_[table_->place(cell)] = table_->in_jobs(cell, load - costs.pivot[cell]);
    }

    // Estimated nanoseconds for `draw_move`, and for `pair_delta`.
    double draw_work(int machine) const;
    double pair_work() const { return 15 + (0.12 * table_->size()); }

    // Draws one of the options whose delta is below the threshold.
    Move draw_move(int machine, int from, double threshold, Rng& rng) const;
    // The allowed option that costs least, for a machine that has been taken out.
    int cheapest_option(int machine) const;
    // The change of energy if both moves are made.
    double pair_delta(const std::array<Step, 2>& steps) const;

private:
    using Costs = std::array<float, kMostRotatedCells>;

    CellRows rows() const;
    // `from` is kNoOption if the machine has been taken out.
    void price(int machine, int from, Costs& costs) const;

    const CostModel* cost_model_;
    const RotationTable* table_;
    Array<float> deviation_;
    Array<float> headroom_;  // empty while the cost model's serves
};

}  // namespace pmsp
