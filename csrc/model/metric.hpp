#pragma once

#include "model/problem.hpp"

namespace pmsp {

// A quadratic form on loads, which does not change when a resource's mean does or when the load is rotated.
// By default it is the variance objective.
class Metric {
public:
    explicit Metric(const Problem& problem) : problem_(&problem) {}
    // responses[r * cells + cell] is the form's entry between resource r in period 0, and the cell.
    Metric(const Problem& problem, std::span<const double> responses);

    // The form's matrix times `load`.
    Array<double> times(std::span<const double> load) const;
    // Estimated nanoseconds for `times` on a load with so many cells that are not 0.
    double work(double busy_cells) const;

private:
    const Problem* problem_;
    Array<double> responses_;  // each written out twice, so that any period's is a window
};

// Takes each resource's mean off a load.
void centre(Shape shape, std::span<double> load);

}  // namespace pmsp
