#pragma once

#include "kernels/kernels.hpp"
#include "model/scales.hpp"

namespace pmsp {

// The energy that a LoadState walks on: a cost per cell for being uneven, and one for being overloaded.
class LoadTerrain {
public:
    // The variance, with overload priced so high that it comes first.
    LoadTerrain(const Problem& problem, const Scales& scales);

    // Stands in for the peak objective: only load above a ceiling costs. The ceiling lies `depth` of the
    // way from the peak of `load` down to the mean.
    void lower_ceilings(const double* load, double depth);

    // Prices near the objective's own slope, low enough to let a search cross overloaded plans.
    void soften_penalties();
    // Raises a cell's price while it is overloaded more often than `tolerated`, and lowers it otherwise.
    void adapt_penalties(std::span<const double> overloaded_share, double tolerated);

    const Problem& problem() const { return *problem_; }
    // Whether the energy of a feasible plan is its objective.
    bool is_exact() const { return !has_ceilings_ && !problem_->peak(); }
    // Whether deviations count from each plan's own mean, which then differs between plans.
    bool tracks_means() const { return !has_ceilings_ && problem_->totals_vary(); }

    CellCosts costs() const {
        return {.weight = weight_.data(),
                .pivot = pivot_.data(),
                .penalty = problem_->has_limits() ? penalty_.data() : nullptr,
                .limit = problem_->limit().data(),
                .floor = has_ceilings_ ? 0 : -kInfinity};
    }

    // An option's total per resource. Only for patterns whose totals vary.
    const double* totals(int pattern, int option) const {
        return &totals_[first_totals_[pattern] +
                        (static_cast<std::size_t>(option) * problem_->shape().resources)];
    }

private:
    double soft_penalty(int cell) const;

    const Problem* problem_;
    const Scales* scales_;
    bool has_ceilings_ = false;
    Array<double> weight_, pivot_, penalty_, totals_;
    Array<std::size_t> first_totals_;
};

}  // namespace pmsp
