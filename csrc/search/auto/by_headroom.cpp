// Looks for a feasible plan by levelling the headroom under the limits, in a run of its own.

#include "model/headroom.hpp"
#include "model/narrowing.hpp"
#include "search/auto/race.hpp"

namespace pmsp {
namespace {

// Shares of the inner run. Whitening brings the load near its target, and repairs take off the last excess.
constexpr double kPlainBy = 0.05;
constexpr double kWhitenedBy = 0.5;
constexpr double kFirmRepair = 0.1;
constexpr double kBreakoutRepair = 0.15;

void level_until_feasible(Run& run) {
    Budget budget(run);
    SearchContext context(run, budget);
    Race race(run);
    race.enter(level_by_gram(context), kPlainBy);
    race.enter(level_whitened(context), kWhitenedBy - run.done());
    Strategy* penalised = race.enter(level_within_limits(context), 0);
    while (!run.finished()) {
        race.give(penalised, {.until = race.after(kFirmRepair), .from_best = true, .firm = true});
        race.enter(break_out(context), kBreakoutRepair);
    }
}

class HeadroomLeveller : public Strategy {
public:
    explicit HeadroomLeveller(Run& run) : run_(&run), problem_(with_level_headroom(run.problem())) {}

    Score search(Turn turn) override {
        const double share = turn.until - run_->done();
        const auto share_of = [&](std::optional<double> limit) {
            return limit ? std::optional(share * *limit) : std::nullopt;
        };
        const std::vector<std::int32_t> initial(run_->best().begin(), run_->best().end());
        Settings settings = run_->settings();
        settings.iterations = share_of(settings.iterations);
        settings.target = kInfinity;  // any feasible plan
        settings.seed = run_->rng().bits();
        settings.initial = initial;
        Control control(share_of(run_->control().seconds()),
                        [&](const Progress& /*progress*/) { return run_->finished(); });
        Run inner(problem_, settings, control);
        level_until_feasible(inner);
        const Score score = run_->offer(inner.best());
        run_->advance(inner.iterations());
        return score;
    }

private:
    Run* run_;
    Problem problem_;
};

}  // namespace

std::unique_ptr<Strategy> level_headroom(SearchContext& context) {
    if (context.run->problem().bytes() > kMostBytesCopied) return nullptr;
    return std::make_unique<HeadroomLeveller>(*context.run);
}

}  // namespace pmsp
