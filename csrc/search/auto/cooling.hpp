#pragma once

#include "search/auto/strategy.hpp"

namespace pmsp {

// A strategy that anneals: it finds its temperatures first, and may reshape its terrain as it cools.
template <class AnyState>
class Cooling : public Strategy {
public:
    Cooling(Workshop& workshop, const typename AnyState::Terrain& terrain)
        : workshop_(&workshop), annealer_(*workshop.run, *workshop.budget, workshop.neighbourhood, terrain) {}

    Score search(Episode episode) override {
        constexpr double kCalibration = 0.02;  // of the run
        Score best;
        episode.mend |= workshop_->brief;
        if (!episode.mend && !std::exchange(calibrated_, true)) {
            const double done = workshop_->run->done();
            prepare();
            best = annealer_.calibrate(done + std::min(kCalibration, (episode.until - done) / 3));
        }
        prepare();
        episode.steer = [this](const Stage& stage) { steer(stage); };
        best = std::min(best, annealer_.cool(episode));
        if (episode.reheat == 1 && !episode.mend && is_steady()) annealer_.refine_range();
        return best;
    }

protected:
    Workshop* workshop_;

private:
    // Whether the energy means the same all through a cooling.
    virtual bool is_steady() const { return true; }
    virtual void prepare() {}
    virtual void steer(const Stage& /*stage*/) {}

    Annealer<AnyState> annealer_;
    bool calibrated_ = false;
};

}  // namespace pmsp
