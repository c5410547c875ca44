// The strategies that anneal on the loads themselves, and so see limits and peaks.

#include "search/auto/cooling.hpp"

namespace pmsp {
namespace {

// A base, so that the terrain exists before the annealer that points to it.
struct OwnTerrain {
    LoadTerrain terrain;
};

// NOLINTNEXTLINE(misc-multiple-inheritance): the first base only orders construction
class ByLoad : private OwnTerrain, public Cooling<LoadState> {
public:
    ByLoad(Workshop& workshop, bool adaptive, std::optional<double> depth)
        : OwnTerrain{workshop.terrain},
          Cooling(workshop, terrain),
          adaptive_(adaptive),
          depth_(depth),
          load_(terrain.problem().cells()) {}

    Score search(Episode episode) override {
        // Unevenness that a limit or a ceiling holds in place is no drift.
        if (depth_ || workshop_->limits_press()) episode.gain = 0;
        firm_ = episode.firm;
        return Cooling::search(episode);
    }

private:
    bool is_steady() const override { return !depth_ && !terrain.problem().has_limits(); }

    void prepare() override {
        if (adaptive_) terrain.soften_penalties(firm_);
        follow_best();
    }

    // Walls that are hard from the start trap the large machines, so overload is tolerated less and less.
    void steer(const Stage& stage) override {
        if (adaptive_) terrain.adapt_penalties(strain(stage), 0.9 * (1.05 - stage.progress));
        if (workshop_->run->best_score() < followed_) follow_best();
    }

    // The share of plans that overload each cell, or more where the overload is too deep to be due to heat.
    Array<double> strain(const Stage& stage) const {
        constexpr double kMost = 3;
        Array<double> strain(stage.overloads->cells());
        for (int cell = 0; cell < count_of(strain); ++cell) {
            if (stage.overloads->share(cell) == 0) continue;
            const double depth =
                terrain.costs().penalty[cell] * stage.overloads->mean_excess(cell) / stage.temperature;
            strain[cell] = std::max(stage.overloads->share(cell), std::min(kMost, std::log2(1 + depth) / 4));
        }
        return strain;
    }

    void follow_best() {
        if (!depth_) return;
        followed_ = workshop_->run->best_score();
        terrain.problem().fill_load(workshop_->run->best(), load_.data());
        terrain.lower_ceilings(load_.data(), *depth_);
    }

    bool adaptive_;
    bool firm_ = false;
    std::optional<double> depth_;
    Array<double> load_;
    Score followed_;
};

}  // namespace

std::unique_ptr<Strategy> level_within_limits(Workshop& workshop) {
    return std::make_unique<ByLoad>(workshop, true, std::nullopt);
}

std::unique_ptr<Strategy> least_overload(Workshop& workshop) {
    return std::make_unique<ByLoad>(workshop, false,
                                    workshop.run->problem().peak() ? std::optional(0.2) : std::nullopt);
}

std::unique_ptr<Strategy> cut_peaks(Workshop& workshop, double depth) {
    return std::make_unique<ByLoad>(workshop, true, depth);
}

}  // namespace pmsp
