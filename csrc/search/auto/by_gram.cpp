// The strategies that anneal on the Gram table.

#include "search/auto/cooling.hpp"
#include "search/auto/whitening.hpp"

namespace pmsp {
namespace {

class Whitened : public Cooling<GramState> {
public:
    explicit Whitened(SearchContext& context)
        : Cooling(context, *context.gram), whitening_(context.run->problem()) {}

    static double rebuild_work(const Problem& problem) {
        return GramTable::build_work(problem) + Whitening::work(problem);
    }

    Score search(Turn turn) override {
        // Rebuilds are worth a small share of the turn, so a dear one waits for a larger change.
        const double rebuilds =
            0.04 * context_->budget->until(turn.until) / rebuild_work(context_->run->problem());
        least_change_ = std::clamp(std::log(kBoost) / rebuilds, 0.2, 1.5);
        // The calibration ends on a boosted energy, and so puts the knee too warm.
        turn.deepen = std::sqrt(kBoost);
        const Score best = Cooling::search(turn);
        set_boost(1);
        return best;
    }

private:
    static constexpr double kBoost = 1000;
    // Shares of a cooling.
    static constexpr double kHeldUntil = 0.3;
    static constexpr double kGoneBy = 0.9;

    bool is_steady() const override { return false; }
    void prepare() override { set_boost(kBoost); }

    // The quiet directions are cooled ahead of the rest, and let go as the rest catches up.
    void steer(const CoolingStep& step) override {
        set_boost(std::pow(kBoost, std::clamp((kGoneBy - step.progress) / (kGoneBy - kHeldUntil), 0.0, 1.0)));
    }

    void set_boost(double boost) {
        if (boost == boost_ || (boost > 1 && std::abs(std::log(boost / boost_)) < least_change_)) return;
        boost_ = boost;
        const Problem& problem = context_->run->problem();
        context_->gram->set_metric(boost > 1 ? whitening_.metric(boost) : Metric(problem));
        context_->budget->spend(rebuild_work(problem));
    }

    Whitening whitening_;
    double boost_ = 1;
    double least_change_ = 0;
};

}  // namespace

std::unique_ptr<Strategy> level_by_gram(SearchContext& context) {
    return context.gram ? std::make_unique<Cooling<GramState>>(context, *context.gram) : nullptr;
}

std::unique_ptr<Strategy> level_whitened(SearchContext& context) {
    constexpr double kLeastRebuilds = 4;
    const double work = kLeastRebuilds * Whitened::rebuild_work(context.run->problem());
    return context.gram && work < context.budget->until(1) / 10 ? std::make_unique<Whitened>(context)
                                                                : nullptr;
}

}  // namespace pmsp
