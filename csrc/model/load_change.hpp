#pragma once

#include <utility>

#include "model/problem.hpp"

namespace pmsp {

// The change of load that some moves make, gathered so that one pass sums them all. Where machines
// outnumber the options of all patterns, the changes at each option are netted first.
class alignas(64) LoadChange {
public:
    // Starts with no change. The problem must outlive it.
    explicit LoadChange(const Problem& problem);

    // Records that the machine goes from one option to another. No load changes until `apply`.
    void move(int machine, int from, int to) {
        const Machine& moved = problem_->machine(machine);
        const double scale = moved.scale;
        if (!nets_.empty()) {
            double* nets = &nets_[first_nets_[moved.pattern]];
            nets[from] -= scale;
            nets[to] += scale;
        } else if (const double* cycle = cycles_[moved.pattern]; cycle != nullptr && terms_ < kBatch) {
            const std::ptrdiff_t resources = problem_->shape().resources;
            const int term = std::exchange(terms_, terms_ + 2);
            rows_[term] = cycle + (from * resources);
            rows_[term + 1] = cycle + (to * resources);
            scales_[term] = -scale;
            scales_[term + 1] = scale;
        } else {
            scatter(machine, from, to);
        }
    }

    // Adds the change to one load, takes it from the other if there is one, and forgets it.
    void apply(double* gains, double* loses = nullptr);

    // Estimated nanoseconds to move so many machines and apply the change.
    double work(double moves) const;

private:
    static constexpr int kBatch = 256;

    void scatter(int machine, int from, int to);
    void gather_nets();
    void add(const double* change, double* gains, double* loses) const;
    void add_rows(double* gains, double* loses);

    const Problem* problem_;
    Array<double> sum_, scattered_;
    Array<const double*> cycles_;   // per pattern: its first window, or null
    Array<int> first_nets_;         // per pattern
    Array<double> nets_;            // per option of every pattern
    Array<const double*> windows_;  // likewise
    Array<const double*> rows_;
    Array<double> scales_;
    int terms_ = 0;
    bool any_scattered_ = false;
};

}  // namespace pmsp
