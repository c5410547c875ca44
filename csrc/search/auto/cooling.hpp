#pragma once

#include "search/auto/strategy.hpp"

namespace pmsp {

// A strategy that anneals: it finds its temperatures first, and may reshape its costs as it cools.
template <class AnyState>
class Cooling : public Strategy {
public:
    Cooling(SearchContext& context, const typename AnyState::Shared& shared)
        : context_(&context), annealer_(*context.run, *context.budget, context.neighbourhood, shared) {}

    Score search(Turn turn) override {
        constexpr double kCalibration = 0.02;  // of the run
        Score best;
        turn.from_best |= context_->brief;
        if (!turn.from_best && !std::exchange(calibrated_, true)) {
            const double done = context_->run->done();
            prepare();
            best = annealer_.calibrate(done + std::min(kCalibration, (turn.until - done) / 3));
        }
        prepare();
        turn.steer = [this](const CoolingStep& step) { steer(step); };
        best = std::min(best, annealer_.cool(turn));
        if (turn.reheat == 1 && !turn.from_best && is_steady()) annealer_.refine_range();
        return best;
    }

protected:
    SearchContext* context_;

private:
    // Whether the energy means the same all through a cooling.
    virtual bool is_steady() const { return true; }
    virtual void prepare() {}
    virtual void steer(const CoolingStep& /*step*/) {}

    Annealer<AnyState> annealer_;
    bool calibrated_ = false;
};

}  // namespace pmsp
