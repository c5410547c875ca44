// Independent breakout searches, side by side.

#include "search/auto/breakout.hpp"
#include "search/auto/strategy.hpp"
#include "search/parallel.hpp"
#include "search/plans.hpp"

namespace pmsp {
namespace {

constexpr double kLaneWork = 2e6;  // per lane, between two looks at the clock

class Breakouts : public Strategy {
public:
    explicit Breakouts(SearchContext& context) : run_(context.run), budget_(context.budget) {
        for (int lane = 0; lane < lanes_of(*run_); ++lane) {
            Options initial = within_options(run_->problem(), run_->best(), run_->rng());
            lanes_.emplace_back(run_->problem(), run_->scales(), std::move(initial), Rng(run_->rng().bits()));
        }
    }

    Score search(Turn turn) override {
        const int lanes = count_of(lanes_);
        std::vector<double> spent(lanes);
        Score best;
        while (run_->done() < turn.until && !run_->finished()) {
            const double each = std::clamp(budget_->until(turn.until) / lanes, 1e3, kLaneWork);
            parallel_for(lanes, run_->threads_for(each * lanes),
                         [&](int lane, int /*worker*/) { spent[lane] = lanes_[lane].search(each); });
            for (int lane = 0; lane < lanes; ++lane) {
                best = std::min(best, run_->offer(lanes_[lane].best()));
                budget_->spend(spent[lane] + run_->problem().fill_work());
            }
        }
        return best;
    }

private:
    Run* run_;
    Budget* budget_;
    Array<Breakout> lanes_;
};

}  // namespace

std::unique_ptr<Strategy> break_out(SearchContext& context) {
    return context.run->problem().moves_limited() ? nullptr : std::make_unique<Breakouts>(context);
}

}  // namespace pmsp
