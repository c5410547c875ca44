#pragma once

#include <array>

#include "kernels/dispatch.hpp"
#include "model/load_terrain.hpp"
#include "model/rng.hpp"
#include "model/state.hpp"

namespace pmsp {

// A LoadState's loads in the layout of a RotationTable, where vector loops price every option of a machine
// at once. It holds copies, made from the doubles after each move, so its rounding errors do not add up.
class RotationPricer {
public:
    struct Step {
        int machine;
        int from;
        int to;
    };

    explicit RotationPricer(const LoadTerrain& terrain);

    // False if the plant has no such table.
    explicit operator bool() const { return table_ != nullptr; }

    // For a state whose pivots may not be the terrain's.
    void follow_pivots(const CellCosts& costs);
    void copy(int cell, double load, const CellCosts& costs) {
        deviation_[table_->place(cell)] = table_->in_jobs(cell, load - costs.pivot[cell]);
    }

    // Estimated nanoseconds.
    double draw_work(int machine) const;
    double pair_work() const { return 15 + (0.12 * table_->size()); }

    // Draws one of the options whose delta is below the threshold.
    Move draw_move(int machine, int from, double threshold, Rng& rng) const;
    // For a machine that has been taken out.
    int cheapest_option(int machine) const;
    double pair_delta(const std::array<Step, 2>& steps) const;

private:
    using Costs = std::array<float, kMostRotatedCells>;

    CellRows rows() const;
    // `from` is kNoOption if the machine has been taken out.
    void price(int machine, int from, Costs& costs) const;

    const LoadTerrain* terrain_;
    const RotationTable* table_;
    Array<float> deviation_;
    Array<float> headroom_;  // empty while the terrain's serves
};

}  // namespace pmsp
