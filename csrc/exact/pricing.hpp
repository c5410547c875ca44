#pragma once

#include <span>
#include <vector>

#include "model/problem.hpp"

// With a price on every cell, the cheapest plan is easy to find. No plan pays less, and that is the proof
// behind the convex bound and behind limits that cannot be met.
namespace pmsp {

// Finds the cheapest plan within the limit on moves. Machines with the same options are priced once.
class Pricer {
public:
    // Movable machines with the same pattern and allowed options.
    struct Group {
        std::vector<int> machines;
        double scale = 0;
    };

    explicit Pricer(const Problem& problem);

    const std::vector<Group>& groups() const { return groups_; }
    // Estimated nanoseconds to price every group's options and shift work between them.
    double work() const { return work_; }
    // Sets each movable machine of `plan` to its cheapest option, and returns what they cost together.
    double cheapest(const double* prices, Options& plan) const;

private:
    const Problem* problem_;
    std::vector<Group> groups_;
    double work_ = 0;
};

// Per machine: its load in the plan times the prices, summed over cells.
std::vector<double> priced_loads(const Problem& problem, const double* prices, std::span<const Option> plan);

// Each machine at its current option if that is allowed, else at its first.
Options unmoved_plan(const Problem& problem);

// Movable machines that break a limit at every option, even with no other movable machine in the plan.
std::vector<int> unplaceable(const Problem& problem);

}  // namespace pmsp
