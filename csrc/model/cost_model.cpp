#include "model/cost_model.hpp"

#include <cmath>

namespace pmsp {
namespace {

constexpr double kPenaltyRate = 0.3;
// Multiples of a soft penalty.
constexpr double kLenient = 0.03;
constexpr double kFirm = 3;

// Each option of a cycle loses one step and gains one, so its totals follow from the last option's.
void append_totals(const Pattern& pattern, Shape shape, Array<double>& totals) {
    const std::size_t first = totals.size();
    totals.resize(first + (static_cast<std::size_t>(pattern.options()) * shape.resources));
    double* row = &totals[first];
    const double* previous = nullptr;
    for (int option = 0; option < pattern.options(); ++option, previous = row, row += shape.resources) {
        if (option == 0 || !pattern.is_dense()) {
            pattern.for_each_entry(option,
                                   [&](int cell, double amount) { row[cell % shape.resources] += amount; });
            continue;
        }
        const double* lost = nullptr;
        const double* gained = nullptr;
        pattern.for_each_run(
            option - 1, [&](int cell, const double* amounts, int) { lost = cell == 0 ? amounts : lost; });
        pattern.for_each_run(option, [&](int, const double* amounts, int count) {
            gained = amounts + count - shape.resources;
        });
        for (int r = 0; r < shape.resources; ++r) row[r] = previous[r] - lost[r] + gained[r];
    }
}

}  // namespace

CostModel::CostModel(const Problem& problem, const Scales& scales)
    : problem_(&problem), scales_(&scales), weight_(problem.cell_weights()), pivot_(problem.mean()) {
    if (problem.has_limits()) penalty_.assign(problem.cells(), scales.strict_penalty);
    if (RotationTable::suits(problem)) rotations_ = std::make_shared<RotationTable>(problem, scales);
    lay_out_levels();
    lay_out_penalties();
    if (!problem.totals_vary()) return;
    for (const Pattern& pattern : problem.patterns()) {
        first_totals_.push_back(totals_.size());
        if (pattern.totals_vary()) append_totals(pattern, problem.shape(), totals_);
    }
}

void CostModel::lower_ceilings(const double* load, double depth) {
    const auto [resources, periods] = problem_->shape();
    has_ceilings_ = true;
    double job_worth = 1e-300;
    for (int r = 0; r < resources; ++r) job_worth += problem_->weights()[r] * scales_->job[r];
    for (int r = 0; r < resources; ++r) {
        double peak = 0;
        double mean = 0;
        for (int cell = r; cell < problem_->cells(); cell += resources) {
            peak = std::max(peak, load[cell]);
            mean += load[cell] / periods;
        }
        for (int cell = r; cell < problem_->cells(); cell += resources) {
            pivot_[cell] = peak - (depth * (peak - mean));
            // A typical job above every ceiling costs about what it does in the variance.
            weight_[cell] = scales_->energy * problem_->weights()[r] / (job_worth * scales_->job[r]);
        }
    }
    lay_out_levels();
}

void CostModel::lay_out_levels() {
    if (!rotations_) return;
    row_weight_ = rotations_->costs(weight_, 2);
    row_headroom_ = rotations_->headroom(costs());
}

void CostModel::lay_out_penalties() {
    if (rotations_) row_penalty_ = rotations_->costs(penalty_, 1);
}

double CostModel::soft_penalty(int cell) const {
    return scales_->energy / scales_->job[cell % problem_->shape().resources];
}

void CostModel::soften_penalties(bool firm) {
    least_penalty_ = firm ? kFirm : kLenient;
    for (int cell = 0; cell < count_of(penalty_); ++cell)
        penalty_[cell] = std::max(1.0, least_penalty_) * soft_penalty(cell);
    lay_out_penalties();
}

void CostModel::adapt_penalties(std::span<const double> strain, double tolerated) {
    for (int cell = 0; cell < count_of(penalty_); ++cell) {
        const double adapted = penalty_[cell] * std::exp(kPenaltyRate * (strain[cell] - tolerated));
        penalty_[cell] = std::clamp(adapted, least_penalty_ * soft_penalty(cell), 1e7 * soft_penalty(cell));
    }
    lay_out_penalties();
}

}  // namespace pmsp
