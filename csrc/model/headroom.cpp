#include "model/headroom.hpp"

#include <cmath>

namespace pmsp {
namespace {

// Capacity beyond this multiple of the work is set aside where it is highest: it says nothing of the target.
constexpr double kAmpleCapacity = 1.5;
constexpr double kScarceCapacity = 1.1;
// Of the mean load. Less headroom than this does not raise a resource's weight any further.
constexpr double kLeastHeadroom = 0.01;

// The level at which to cut the capacities so that they sum to `total`, or infinity if they sum to less.
double cut_for(std::vector<double> capacities, double total) {
    std::ranges::sort(capacities);
    for (int left = count_of(capacities); const double capacity : capacities) {
        if (capacity * left >= total) return total / left;
        total -= capacity;
        --left;
    }
    return kInfinity;
}

}  // namespace

bool capacity_is_scarce(const Problem& problem) {
    const int resources = problem.shape().resources;
    std::vector<double> spare(resources);
    for (int cell = 0; cell < problem.cells(); ++cell)
        spare[cell % resources] += problem.capacity()[cell] - (kScarceCapacity * problem.mean()[cell]);
    return std::ranges::min(spare) < 0;
}

Problem with_level_headroom(const Problem& problem) {
    const auto [resources, periods] = problem.shape();
    Array<double> weights(resources);
    Array<double> extra(problem.cells());
    for (int r = 0; r < resources; ++r) {
        std::vector<double> usable;
        for (int cell = r; cell < problem.cells(); cell += resources)
            usable.push_back(problem.capacity()[cell]);
        const double work = periods * problem.mean()[r];
        if (work <= 0 || *std::ranges::min_element(usable) == kInfinity) continue;
        const double cut = cut_for(usable, kAmpleCapacity * work);
        double total = 0;
        for (double& capacity : usable) total += capacity = std::min(capacity, cut);
        // A resource counts by how little headroom it has.
        weights[r] = std::pow(periods / std::max(total - work, kLeastHeadroom * work), 2);
        // Base load that fills each period up to the highest target makes the target level.
        const double highest = *std::ranges::max_element(usable);
        for (int t = 0; t < periods; ++t)
            extra[(t * resources) + r] = (highest - usable[t]) * work / std::max(total, work);
    }
    return problem.with_variance_of(weights, extra);
}

}  // namespace pmsp
