#pragma once

#include "kernels/kernels.hpp"
#include "model/scales.hpp"

namespace pmsp {

// Cycles that fit the horizon, laid out for vector loops: in floats, a row per resource, and with time
// reversed, so that the options lie side by side. Amounts count in typical jobs, and costs in their energy.
class RotationTable {
public:
    struct Cycle {
        double largest = 0;    // its amounts are relative to this one
        Array<float> rows;     // per resource: the cycle twice over
        Array<float> amounts;  // per distinct operation and resource
        Array<int> ends;       // per distinct operation, into `visits`
        Array<int> visits;
    };

    // Whether a table can be built for this problem. The constructor requires it.
    static bool suits(const Problem& problem);

    RotationTable(const Problem& problem, const Scales& scales);

    const Cycle& cycle(int pattern) const { return cycles_[pattern]; }
    // An option's load in the table's layout, and below, a load of 0.
    const float* window(const Cycle& cycle, int option) const { return &cycle.rows[shape_.periods - option]; }
    const float* idle_window() const { return idle_.data(); }
    // The length of one resource's row with its padding, and of all rows together.
    int width() const { return round_up(shape_.periods, kFloatGroup); }
    int size() const { return shape_.resources * width(); }
    // Where one of the problem's cells lies in the table's layout.
    int place(int cell) const { return cells_[cell].place; }
    // The factor from the cell's own unit to typical jobs.
    double per_job(int cell) const { return cells_[cell].per_job; }
    // An amount in typical jobs, clamped so that it is finite.
    float in_jobs(int cell, double amount) const {
        constexpr double kFarthest = 1e12;
        return static_cast<float>(std::max(std::min(amount * per_job(cell), kFarthest), -kFarthest));
    }
    // The energy that a cost of 1 stands for.
    double energy() const { return energy_; }

    // A cost per cell of the load to this power, in the table's layout and units.
    Array<float> costs(const Array<double>& per_cell, int power) const;
    // Each limit less its pivot, likewise. Empty if there are no limits.
    Array<float> headroom(const CellCosts& costs) const;

private:
    struct Cell {
        double per_job;
        int place;
    };

    Cycle lay_out(const Pattern& pattern) const;

    Shape shape_;
    double energy_;
    Array<Cell> cells_;
    Array<Cycle> cycles_;
    Array<float> idle_;
};

}  // namespace pmsp
