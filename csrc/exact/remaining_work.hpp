#pragma once

#include <optional>
#include <span>
#include <vector>

#include "exact/pouring.hpp"
#include "model/problem.hpp"

namespace pmsp {

// What a pattern brings whichever of some options it takes.
struct Profile {
    Profile(const Problem& problem, const Pattern& pattern, std::span<const Gene> options);

    std::vector<Entry> floor;
    // Per resource, above the floor: its lumps, largest first, and the range of its total.
    std::vector<std::vector<double>> lumps;
    std::vector<double> least, most;
};

// The same for all the machines that are still to be placed.
struct Backlog {
    std::vector<double> floor;
    std::vector<std::vector<double>> forced;
    std::vector<double> least, most;
};

class BacklogBuilder {
public:
    explicit BacklogBuilder(Shape shape);

    void add(const Profile& profile, double scale);
    Backlog backlog();

private:
    void keep_largest(int resource);

    Shape shape_;
    Backlog sums_;
    std::vector<std::vector<double>> lumps_;
    std::vector<double> smallest_kept_;
};

// Bounds on any plan that adds a backlog to a load.
class BacklogBound {
public:
    explicit BacklogBound(const Problem& problem);

    double overload(const double* load, const Backlog& backlog);
    // The resource's variance or peak, unweighted.
    double objective(const double* load, const Backlog& backlog, int resource);

private:
    const Problem* problem_;
    Pourer pourer_;
    std::vector<double> heights_;
};

// The base load, and the machines that have one option.
std::vector<double> fixed_load(const Problem& problem);

struct LumpBound {
    double overload = 0;
    // Per resource. Totals are over the horizon.
    std::vector<double> objective, least_total, most_total;
};

// The bound before any machine is placed, unless it would take more than `work` entries to find.
std::optional<LumpBound> lump_bound(const Problem& problem, double work);

}  // namespace pmsp
