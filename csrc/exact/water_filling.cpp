#include "exact/water_filling.hpp"

#include <numeric>

#include "model/array.hpp"

namespace pmsp {

std::vector<double> forced_sums(std::span<const double> lumps, int periods) {
    const int count = std::min(count_of(lumps), kLumpsPerPeriod * periods);
    std::vector<double> before(count + 1);
    std::partial_sum(lumps.begin(), lumps.begin() + count, before.begin() + 1);
    std::vector<double> sums(periods);
    double most = 0;
    for (int k = 1; k <= periods; ++k) {
        // Of the n largest lumps, some k periods hold `held` between them: at best the smallest.
        for (int rounds = 0; rounds * periods < count; ++rounds) {
            const int n = std::min((rounds * periods) + k, count);
            const int held = (rounds * k) + (n - (rounds * periods));
            most = std::max(most, before[n] - before[n - held]);
        }
        sums[k - 1] = most;
    }
    return sums;
}

double least_squares(std::span<const double> lumps, int periods) {
    WaterFiller filler(periods);
    const std::vector<double> empty(periods);
    const double total = std::accumulate(lumps.begin(), lumps.end(), 0.0);
    const auto levels = filler.fill(empty, forced_sums(lumps, periods), total);
    return std::inner_product(levels.begin(), levels.end(), levels.begin(), 0.0);
}

}  // namespace pmsp
