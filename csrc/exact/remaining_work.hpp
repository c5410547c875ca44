#pragma once

#include <optional>
#include <span>
#include <vector>

#include "exact/water_filling.hpp"
#include "model/problem.hpp"

namespace pmsp {

// The load that a pattern is sure to bring, whichever of the given options it takes. `floor` is what every
// one of them has in a cell. A lump is an amount above that, which falls in a single period.
struct Profile {
    Profile(const Problem& problem, const Pattern& pattern, std::span<const Option> options);

    std::vector<Entry> floor;
    // Per resource, above the floor: its lumps, largest first, and the range of its total.
    std::vector<std::vector<double>> lumps;
    std::vector<double> least, most;
};

// The sum of the profiles of all machines that are still to be placed. `forced` holds each resource's
// `forced_sums`.
struct RemainingWork {
    std::vector<double> floor;
    std::vector<std::vector<double>> forced;
    std::vector<double> least, most;
};

// Sums profiles into RemainingWork.
class RemainingWorkBuilder {
public:
    explicit RemainingWorkBuilder(Shape shape);

    // Adds one machine.
    void add(const Profile& profile, double scale);
    // The sum so far. More machines may be added afterwards.
    RemainingWork remaining();

private:
    void keep_largest(int resource);

    Shape shape_;
    RemainingWork sums_;
    std::vector<std::vector<double>> lumps_;
    std::vector<double> smallest_kept_;
};

// Bounds on any plan that adds the remaining work to a load.
class RemainingWorkBound {
public:
    explicit RemainingWorkBound(const Problem& problem);

    // A lower bound on the total load above capacity.
    double overload(const double* load, const RemainingWork& remaining);
    // A lower bound on the resource's variance or peak, unweighted.
    double objective(const double* load, const RemainingWork& remaining, int resource);
    // A lower bound on the resource's peak, whatever the objective.
    double peak(const double* load, const RemainingWork& remaining, int resource);

private:
    void sort_heights(const double* load, const RemainingWork& remaining, int resource);

    const Problem* problem_;
    WaterFiller filler_;
    std::vector<double> heights_;
};

// The base load, and the machines that have one option.
std::vector<double> fixed_load(const Problem& problem);

// Lower bounds that hold for every plan: on its overload, and on each resource's unweighted objective.
struct LumpBound {
    double overload = 0;
    // Per resource. Totals are over the horizon.
    std::vector<double> objective, peak, least_total, most_total;
};

// The bound before any machine is placed, unless it would take more than `work` entries to find.
std::optional<LumpBound> lump_bound(const Problem& problem, double work);

}  // namespace pmsp
