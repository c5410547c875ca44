// The strategies that anneal on the loads themselves, and so see limits and peaks.

#include "search/auto/cooling.hpp"
#include "search/auto/tuning.hpp"

namespace pmsp {
namespace {

// A base, so that the cost model exists before the annealer that points to it.
struct OwnCostModel {
    CostModel cost_model;
};

// NOLINTNEXTLINE(misc-multiple-inheritance): the first base only orders construction
class ByLoad : private OwnCostModel, public Cooling<LoadState> {
public:
    ByLoad(SearchContext& context, bool adaptive, std::optional<double> depth)
        : OwnCostModel{context.cost_model},
          Cooling(context, cost_model),
          adaptive_(adaptive),
          depth_(depth),
          load_(cost_model.problem().cells()) {}

    Score search(Turn turn) override {
        // Unevenness that a limit or a ceiling holds in place is no drift.
        if (depth_ || context_->limits_are_tight()) turn.gain = 0;
        firm_ = turn.firm;
        return Cooling::search(turn);
    }

private:
    bool is_steady() const override { return !depth_ && !cost_model.problem().has_limits(); }

    void prepare() override {
        if (adaptive_) cost_model.soften_penalties(firm_);
        follow_best();
    }

    // Penalties that are high from the start trap the large machines, so overload is tolerated less and less.
    void steer(const CoolingStep& step) override {
        if (adaptive_) cost_model.adapt_penalties(strain(step), 0.9 * (1.05 - step.progress));
        if (context_->run->best_score() < followed_) follow_best();
    }

    // The share of plans that overload each cell, or more where the overload is too deep to be due to heat.
    Array<double> strain(const CoolingStep& step) const {
        constexpr double kMost = 3;
        Array<double> strain(step.overloads->cells());
        for (int cell = 0; cell < count_of(strain); ++cell) {
            if (step.overloads->share(cell) == 0) continue;
            const double depth =
                cost_model.costs().penalty[cell] * step.overloads->mean_excess(cell) / step.temperature;
            strain[cell] = std::max(step.overloads->share(cell), std::min(kMost, std::log2(1 + depth) / 4));
        }
        return strain;
    }

    void follow_best() {
        if (!depth_) return;
        followed_ = context_->run->best_score();
        cost_model.problem().fill_load(context_->run->best(), load_.data());
        cost_model.lower_ceilings(load_.data(), *depth_);
    }

    bool adaptive_;
    bool firm_ = false;
    std::optional<double> depth_;
    Array<double> load_;
    Score followed_;
};

}  // namespace

std::unique_ptr<Strategy> level_within_limits(SearchContext& context) {
    return std::make_unique<ByLoad>(context, true, std::nullopt);
}

std::unique_ptr<Strategy> least_overload(SearchContext& context) {
    return std::make_unique<ByLoad>(
        context, false,
        context.run->problem().peak() ? std::optional(tuning::kShallowCeiling) : std::nullopt);
}

std::unique_ptr<Strategy> cut_peaks(SearchContext& context, double depth) {
    return std::make_unique<ByLoad>(context, true, depth);
}

}  // namespace pmsp
