#pragma once

#include "kernels/dispatch.hpp"
#include "model/problem.hpp"

namespace pmsp {

// The change of load that some changed genes make, gathered so that one pass sums them all.
class alignas(64) LoadChange {
public:
    explicit LoadChange(const Problem& problem)
        : problem_(&problem),
          sum_(round_up(problem.cells(), kDoubleGroup)),
          scattered_(problem.cells()),
          rows_(kBatch),
          scales_(kBatch) {}

    void move(int machine, int from, int to) {
        const Pattern& pattern = problem_->pattern_of(machine);
        if (pattern.window(0) == nullptr) {
            problem_->move(scattered_.data(), machine, from, to);
            any_scattered_ = true;
            return;
        }
        if (terms_ == kBatch) {
            add_rows(scattered_.data(), nullptr);
            any_scattered_ = true;
        }
        const double scale = problem_->machine(machine).scale;
        rows_[terms_] = pattern.window(from);
        rows_[terms_ + 1] = pattern.window(to);
        scales_[terms_] = -scale;
        scales_[terms_ + 1] = scale;
        terms_ += 2;
    }

    // Adds the change to one load, takes it from the other if there is one, and forgets it.
    void apply(double* gains, double* loses = nullptr) {
        if (terms_ > 0) add_rows(gains, loses);
        if (!any_scattered_) return;
        add(scattered_.data(), gains, loses);
        std::ranges::fill(scattered_, 0);
        any_scattered_ = false;
    }

private:
    static constexpr int kBatch = 256;

    void add(const double* change, double* gains, double* loses) const {
        kernels().add(gains, change, 1, problem_->cells());
        if (loses != nullptr) kernels().add(loses, change, -1, problem_->cells());
    }

    void add_rows(double* gains, double* loses) {
        kernels().combine(sum_.data(), rows_.data(), scales_.data(), terms_, problem_->cells());
        add(sum_.data(), gains, loses);
        terms_ = 0;
    }

    const Problem* problem_;
    Array<double> sum_, scattered_;
    Array<const double*> rows_;
    Array<double> scales_;
    int terms_ = 0;
    bool any_scattered_ = false;
};

}  // namespace pmsp
