#pragma once

#include "model/problem.hpp"

namespace pmsp {

// The change of load that some changed genes make, gathered so that one pass sums them all. Where machines
// outnumber the options of all patterns, the changes at each option are netted first.
class alignas(64) LoadChange {
public:
    explicit LoadChange(const Problem& problem);

    void move(int machine, int from, int to) {
        if (nets_.empty()) {
            move_rows(machine, from, to);
            return;
        }
        const Machine& moved = problem_->machine(machine);
        const double scale = moved.scale;
        double* nets = &nets_[first_nets_[moved.pattern]];
        nets[from] -= scale;
        nets[to] += scale;
    }

    // Adds the change to one load, takes it from the other if there is one, and forgets it.
    void apply(double* gains, double* loses = nullptr);

    // Estimated nanoseconds to move so many genes and apply the change.
    double work(double genes) const;

private:
    void move_rows(int machine, int from, int to);
    void gather_nets();
    void add(const double* change, double* gains, double* loses) const;
    void add_rows(double* gains, double* loses);

    const Problem* problem_;
    Array<double> sum_, scattered_;
    Array<int> first_nets_;         // per pattern
    Array<double> nets_;            // per option of every pattern
    Array<const double*> windows_;  // likewise
    Array<const double*> rows_;
    Array<double> scales_;
    int terms_ = 0;
    bool any_scattered_ = false;
};

}  // namespace pmsp
