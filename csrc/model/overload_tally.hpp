#pragma once

#include "model/scales.hpp"

namespace pmsp {

// How often, and how far, some plans overload each cell. It counts in whole numbers, so that sums do not
// depend on which thread saw which plan.
class OverloadTally {
public:
    // Without `wanted`, or without limits, it has no cells.
    OverloadTally(const Problem& problem, const Scales& scales, bool wanted = true)
        : problem_(&problem),
          scales_(&scales),
          cells_(wanted && problem.has_limits() ? problem.cells() : 0) {}

    // The number of cells that are tallied.
    int cells() const { return count_of(cells_); }
    // The share of the counted plans that overload the cell.
    double share(int cell) const { return 1.0 * cells_[cell].plans / std::max(plans_, 1); }
    // The cell's load above its limit, averaged over all counted plans.
    double mean_excess(int cell) const {
        return static_cast<double>(cells_[cell].grains) * grain(cell) / std::max(plans_, 1);
    }

    // Counts one plan, given its load.
    void count(const Array<double>& load) {
        constexpr double kMostGrains = 1e12;
        ++plans_;
        for (int cell = 0; cell < cells(); ++cell) {
            const double excess = load[cell] - problem_->limit()[cell];
            if (excess <= 0) continue;
            ++cells_[cell].plans;
            cells_[cell].grains += static_cast<std::int64_t>(std::min(excess / grain(cell), kMostGrains));
        }
    }

    // Forgets every plan.
    void clear() {
        plans_ = 0;
        std::ranges::fill(cells_, Cell{});
    }

    // Adds the other's counts, and clears them.
    void take(OverloadTally& other) {
        plans_ += other.plans_;
        for (int cell = 0; cell < cells(); ++cell) {
            cells_[cell].plans += other.cells_[cell].plans;
            cells_[cell].grains += other.cells_[cell].grains;
        }
        other.clear();
    }

private:
    struct Cell {
        int plans = 0;
        std::int64_t grains = 0;
    };

    double grain(int cell) const { return 1e-6 * scales_->job[cell % problem_->shape().resources]; }

    const Problem* problem_;
    const Scales* scales_;
    Array<Cell> cells_;
    int plans_ = 0;
};

}  // namespace pmsp
