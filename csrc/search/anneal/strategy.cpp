#include "search/anneal/strategy.hpp"

#include "search/anneal/breakout.hpp"
#include "search/anneal/whitening.hpp"
#include "search/parallel.hpp"
#include "search/plans.hpp"
#include "search/knob.hpp"

namespace pmsp {
namespace {

template <class AnyState>
class Cooling : public Strategy {
public:
    Score anneal(Episode episode) override {
        Score best;
        if (!std::exchange(calibrated_, true)) {
            const double done = workshop_->run->done();
            prepare();
            best = annealer_.calibrate({.until = done + std::min(0.02, (episode.until - done) / 3)});
        }
        prepare();
        if (!takes_drift()) episode.bias.gain = 0;
        episode.steer = [this](const Stage& stage) { steer(stage); };
        best = std::min(best, annealer_.cool(episode));
        if (episode.reheat == 1 && is_steady() && !episode.bias.priced) annealer_.refine_range();
        return best;
    }

    std::vector<Genes> plans() const { return annealer_.plans(); }

protected:
    Cooling(Workshop& workshop, const typename AnyState::Terrain& terrain)
        : workshop_(&workshop), annealer_(*workshop.run, *workshop.budget, workshop.neighbourhood, terrain) {}

    // Whether the energy means the same all through a cooling.
    virtual bool is_steady() const { return true; }
    virtual bool takes_drift() const { return true; }
    virtual void prepare() {}
    virtual void steer(const Stage& /*stage*/) {}

    Workshop* workshop_;

private:
    Annealer<AnyState> annealer_;
    bool calibrated_ = false;
};

class ByGram : public Cooling<GramState> {
public:
    explicit ByGram(Workshop& workshop) : Cooling(workshop, *workshop.gram) {}
};

class Whitened : public Cooling<GramState> {
public:
    explicit Whitened(Workshop& workshop) : Cooling(workshop, *workshop.gram), whitening_(workshop.run->problem()) {}

    static double rebuild_work(const Problem& problem) { return GramTable::build_work(problem) + Whitening::work(problem); }

    Score anneal(Episode episode) override {
        // A rebuild is worth a small share of the episode, so a dear one waits for a larger change.
        const double rebuilds = 0.04 * workshop_->budget->until(episode.until) / rebuild_work(workshop_->run->problem());
        least_change_ = std::clamp(7 / rebuilds, 0.2, 1.5);
        const Score best = Cooling::anneal(episode);
        set_boost(1);
        return best;
    }

private:
    bool is_steady() const override { return knob("WSTEADY", 0); }
    void prepare() override { set_boost(knob("BOOST", 1000)); }

    // The quiet directions are cooled ahead of the rest, and let go as the rest catches up.
    void steer(const Stage& stage) override {
        const double held = std::clamp((knob("P1", 0.8) - stage.progress) / (knob("P1", 0.8) - knob("P0", 0.3)), 0.0, 1.0);
        set_boost(std::pow(knob("BOOST", 1000), held));
    }

    void set_boost(double boost) {
        if (boost == boost_ || (boost > 1 && std::abs(std::log(boost / boost_)) < least_change_)) return;
        boost_ = boost;
        const Problem& problem = workshop_->run->problem();
        workshop_->gram->set_metric(boost > 1 ? whitening_.metric(boost) : Metric(problem));
        workshop_->budget->spend(rebuild_work(problem));
    }

    Whitening whitening_;
    double boost_ = 1;
    double least_change_ = 0;
};

// A base, so that the terrain exists before the annealer that points to it.
struct OwnTerrain {
    explicit OwnTerrain(const Run& run) : terrain(run.problem(), run.scales()) {}
    LoadTerrain terrain;
};

class ByLoad : private OwnTerrain, public Cooling<LoadState> {
public:
    ByLoad(Workshop& workshop, bool adaptive, std::optional<double> depth)
        : OwnTerrain(*workshop.run),
          Cooling(workshop, terrain),
          adaptive_(adaptive),
          depth_(depth),
          load_(terrain.problem().cells()) {}

private:
    bool is_steady() const override { return knob("LSTEADY", 0) || (!depth_ && !terrain.problem().has_limits()); }

    bool takes_drift() const override { return is_steady(); }

    void prepare() override {
        if (adaptive_) terrain.soften_penalties();
        follow_best();
    }

    void steer(const Stage& stage) override {
        if (adaptive_)
            terrain.adapt_penalties(stage.overloaded_share, knob("TOL", 0.6) * (1.05 - stage.progress));
        if (workshop_->run->best_score() < followed_) follow_best();
    }

    void follow_best() {
        if (!depth_) return;
        followed_ = workshop_->run->best_score();
        terrain.problem().fill_load(workshop_->run->best(), load_.data());
        terrain.lower_ceilings(load_.data(), *depth_);
    }

    bool adaptive_;
    std::optional<double> depth_;
    Array<double> load_;
    Score followed_;
};

// Limits as prices first, which is fast and smooth but leaves some overload. Then as walls.
class Priced : public Strategy {
public:
    Priced(Workshop& workshop, std::unique_ptr<Cooling<GramState>> smooth)
        : run_(workshop.run), smooth_(std::move(smooth)), strict_(workshop, true, std::nullopt) {}

    Score anneal(Episode episode) override {
        if (episode.reheat < 1) return strict_.anneal(episode);
        const double done = run_->done();
        const Score smooth = smooth_->anneal({.until = done + (knob("SMOOTH", 0.6) * (episode.until - done)),
                                              .resample = false,
                                              .bias = {.gain = knob("PGAIN", 3), .priced = true}});
        return std::min(smooth, strict_.anneal({.until = episode.until, .reheat = knob("PREHEAT", 0.4), .starts = smooth_->plans()}));
    }

private:
    Run* run_;
    std::unique_ptr<Cooling<GramState>> smooth_;
    ByLoad strict_;
};

class Breakouts : public Strategy {
public:
    explicit Breakouts(Workshop& workshop) : workshop_(&workshop) {
        Run& run = *workshop.run;
        for (int lane = 0; lane < lanes_of(run); ++lane) {
            lanes_.emplace_back(run.problem(), run.scales(), within_options(run.problem(), run.best(), run.rng()),
                                Rng(run.rng().bits()));
        }
    }

    Score anneal(Episode episode) override {
        constexpr double kRoundWork = 2e6;
        Run& run = *workshop_->run;
        const int lanes = count_of(lanes_);
        std::vector<double> spent(lanes);
        Score best;
        while (run.done() < episode.until && !run.finished()) {
            const double each = std::clamp(workshop_->budget->until(episode.until) / lanes, 1e3, kRoundWork);
            parallel_for(lanes, run.threads_for(each * lanes), [&](int lane, int /*worker*/) { spent[lane] = lanes_[lane].search(each); });
            for (int lane = 0; lane < lanes; ++lane) {
                best = std::min(best, run.offer(lanes_[lane].best()));
                workshop_->budget->spend(spent[lane] + run.problem().fill_work());
            }
        }
        if (knob("TRACE", 0)) fprintf(stderr, "breakout %g %g\n", best.overload, best.objective);
        return best;
    }

private:
    Workshop* workshop_;
    Array<Breakout> lanes_;
};

}  // namespace

std::unique_ptr<Strategy> break_out(Workshop& workshop) {
    return workshop.run->problem().moves_limited() ? nullptr : std::make_unique<Breakouts>(workshop);
}

std::unique_ptr<Strategy> level_by_prices(Workshop& workshop) {
    const Problem& problem = workshop.run->problem();
    bool seen = workshop.gram != nullptr;
    for (int cell = 0; cell < problem.cells(); ++cell) seen &= problem.cell_weights()[cell] > 0 || problem.capacity()[cell] == kInfinity;
    if (!seen) return nullptr;
    return std::make_unique<Priced>(workshop, std::make_unique<ByGram>(workshop));
}

Workshop::Workshop(Run& run, Budget& budget) : run(&run), budget(&budget), neighbourhood(run.problem(), run.scales()) {
    const double work = GramTable::build_work(run.problem());
    if (work > std::max(2e6, budget.until(0.1))) return;
    gram = std::make_unique<GramTable>(run.problem());
}

std::unique_ptr<Strategy> level_by_gram(Workshop& workshop) { return std::make_unique<ByGram>(workshop); }

std::unique_ptr<Strategy> level_whitened(Workshop& workshop) {
    constexpr double kLeastRebuilds = 12;
    const bool affordable = kLeastRebuilds * Whitened::rebuild_work(workshop.run->problem()) < workshop.budget->until(1) / 10;
    return affordable ? std::make_unique<Whitened>(workshop) : nullptr;
}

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
