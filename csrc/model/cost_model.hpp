#pragma once

#include <memory>

#include "model/rotation_table.hpp"

namespace pmsp {

// Defines a LoadState's energy: a cost per cell for being uneven, and a penalty for being overloaded. Threads
// may share one while nobody changes it.
class CostModel {
public:
    // Starts as the variance, with penalties so high that overload comes first. Both arguments must outlive
    // it.
    CostModel(const Problem& problem, const Scales& scales);

    // Stands in for the peak objective: only load above a ceiling costs. The ceiling lies `depth` of the
    // way from the peak of `load` down to the mean.
    void lower_ceilings(const double* load, double depth);

    // Sets the penalties near the objective's own slope, so that a search can pass through overloaded plans.
    // Firm penalties start higher, and never adapt to below their start.
    void soften_penalties(bool firm = false);
    // Raises a cell's price while the strain on it, such as the share of plans that overload it, is above
    // `tolerated`, and lowers it otherwise.
    void adapt_penalties(std::span<const double> strain, double tolerated);

    const Problem& problem() const { return *problem_; }
    // Whether the energy of a feasible plan is its objective.
    bool is_exact() const { return !has_ceilings_ && !problem_->peak(); }
    // Whether deviations count from each plan's own mean, which then differs between plans.
    bool tracks_means() const { return !has_ceilings_ && problem_->totals_vary(); }

    // A view of the costs, valid while this object lives.
    CellCosts costs() const {
        return {.weight = weight_.data(),
                .pivot = pivot_.data(),
                .penalty = problem_->has_limits() ? penalty_.data() : nullptr,
                .limit = problem_->limit().data(),
                .floor = has_ceilings_ ? 0 : -kInfinity};
    }

    // The table for pricing all of a machine's options at once, or null if the problem does not suit one.
    const RotationTable* rotations() const { return rotations_.get(); }
    // The same costs in that table's layout, for a state to add its load to.
    CellRows row_costs() const {
        return {.weight = row_weight_.data(),
                .penalty = problem_->has_limits() ? row_penalty_.data() : nullptr,
                .headroom = row_headroom_.data(),
                .resources = problem_->shape().resources,
                .periods = problem_->shape().periods,
                .width = rotations_->width(),
                .floored = has_ceilings_};
    }

    // An option's total per resource. Only for patterns whose totals vary.
    const double* totals(int pattern, int option) const {
        return &totals_[first_totals_[pattern] +
                        (static_cast<std::size_t>(option) * problem_->shape().resources)];
    }

private:
    double soft_penalty(int cell) const;
    void lay_out_levels();
    void lay_out_penalties();

    const Problem* problem_;
    const Scales* scales_;
    bool has_ceilings_ = false;
    double least_penalty_ = 0;  // as a multiple of a soft one
    Array<double> weight_, pivot_, penalty_, totals_;
    Array<std::size_t> first_totals_;
    std::shared_ptr<const RotationTable> rotations_;
    Array<float> row_weight_, row_penalty_, row_headroom_;
};

}  // namespace pmsp
