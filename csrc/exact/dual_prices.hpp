#pragma once

#include <vector>

#include "model/problem.hpp"

namespace pmsp {

// The price of load in each cell: the gradient of the objective's augmented Lagrangian.
class DualPrices {
public:
    // With `limits_only` the objective is set aside. `load` gives each resource's order of magnitude.
    DualPrices(const Problem& problem, bool limits_only, const std::vector<double>& load);

    // The price of a unit of load in the cell, when it holds `load`.
    double price(int cell, double load) const {
        const Terms& terms = terms_[cell];
        return objective_price(terms, load) + limit_price(terms, load);
    }
    // The most that the price rises per unit of load.
    double slope(int cell) const {
        const Terms& terms = terms_[cell];
        return terms.slope + (terms.limit < kInfinity ? terms.limit_slope : 0);
    }

    // Fills `prices`, and returns a sum that any feasible plan's objective exceeds once prices.load is added.
    double certify(const std::vector<double>& load, std::vector<double>& prices);
    // Moves the multipliers to the prices at this load.
    void learn(const std::vector<double>& load);

private:
    struct Terms {
        double slope = 0;
        double level = 0;  // the resource's mean, or its peak
        double peak_multiplier = 0;
        double limit = kInfinity;
        double limit_slope = 0;
        double limit_multiplier = 0;
    };

    double objective_price(const Terms& terms, double load) const {
        const double price = terms.slope * (load - terms.level);
        return peak_ ? std::max(0.0, terms.peak_multiplier + price) : price;
    }
    static double limit_price(const Terms& terms, double load) {
        return std::max(0.0, terms.limit_multiplier + (terms.limit_slope * (load - terms.limit)));
    }
    double level_of(int resource, const std::vector<double>& load) const;

    const Problem* problem_;
    bool limits_only_;
    bool peak_;
    std::vector<Terms> terms_;
};

}  // namespace pmsp
