#include "exact/dual_prices.hpp"

namespace pmsp {
namespace {

// A period this share above the peak has its price doubled.
constexpr double kPeakSoftness = 0.05;
// How much steeper than the objective the price of a limit rises.
constexpr double kLimitSteepness = 2;
// A limit on a resource of little or no weight is priced as if it made this share of the objective.
constexpr double kLeastLimitShare = 0.1;

}  // namespace

DualPrices::DualPrices(const Problem& problem, bool limits_only, const std::vector<double>& load)
    : problem_(&problem), limits_only_(limits_only), peak_(problem.peak()), terms_(problem.cells()) {
    const auto [resources, periods] = problem.shape();
    std::vector<double> sizes(resources);
    std::vector<double> slopes(resources);
    for (int cell = 0; cell < problem.cells(); ++cell) sizes[cell % resources] += load[cell] / periods;
    double worth = 0;
    for (int r = 0; r < resources; ++r) {
        if (sizes[r] < 1e-100) sizes[r] = 1;
        if (!limits_only)
            slopes[r] = problem.weights()[r] / periods * (peak_ ? 1 / (kPeakSoftness * sizes[r]) : 2);
        worth += slopes[r] * sizes[r] * sizes[r] / resources;
    }
    if (worth < 1e-100) worth = 1;
    for (int cell = 0; cell < problem.cells(); ++cell) {
        const int r = cell % resources;
        terms_[cell].slope = slopes[r];
        terms_[cell].limit = problem.limit()[cell];
        terms_[cell].limit_slope =
            kLimitSteepness * std::max(slopes[r], kLeastLimitShare * worth / (sizes[r] * sizes[r]));
    }
}

// The level at which the resource's prices sum to 0 (variance) or to its weight (peak).
double DualPrices::level_of(int resource, const std::vector<double>& load) const {
    const int resources = problem_->shape().resources;
    const double slope = terms_[resource].slope;
    double level = -kInfinity;
    for (int counted = -1;;) {
        double sum = peak_ ? -problem_->weights()[resource] / slope : 0;
        int count = 0;
        for (int cell = resource; cell < problem_->cells(); cell += resources) {
            const double height = load[cell] + (terms_[cell].peak_multiplier / slope);
            if (height <= level) continue;
            sum += height;
            ++count;
        }
        if (count == 0 || count == counted) return level;
        level = std::max(level, sum / count);
        if (!peak_) return level;
        counted = count;
    }
}

double DualPrices::certify(const std::vector<double>& load, std::vector<double>& prices) {
    const auto [resources, periods] = problem_->shape();
    const int cells = problem_->cells();
    std::ranges::fill(prices, 0);
    double constant = 0;
    for (int r = 0; r < resources; ++r) {
        if (terms_[r].slope == 0) continue;
        const double level = level_of(r, load);
        double sum = 0;
        for (int cell = r; cell < cells; cell += resources) {
            terms_[cell].level = level;
            sum += prices[cell] = objective_price(terms_[cell], load[cell]);
        }
        // The proof needs the sums exact: a peak is at least any average, and a variance at least any
        // tangent.
        for (int cell = r; cell < cells; cell += resources) {
            if (peak_) {
                prices[cell] *= sum > 0 ? problem_->weights()[r] / sum : 0;
            } else {
                prices[cell] -= sum / periods;
                constant -= prices[cell] * prices[cell] / (2 * terms_[cell].slope);
            }
        }
    }
    for (int cell = 0; cell < cells; ++cell) {
        const double price = limit_price(terms_[cell], load[cell]);
        prices[cell] += price;
        if (price > 0) constant -= price * terms_[cell].limit;
    }
    return constant;
}

void DualPrices::learn(const std::vector<double>& load) {
    if (limits_only_) return;
    for (int cell = 0; cell < problem_->cells(); ++cell) {
        Terms& terms = terms_[cell];
        terms.limit_multiplier = limit_price(terms, load[cell]);
        if (peak_) terms.peak_multiplier = objective_price(terms, load[cell]);
    }
}

}  // namespace pmsp
