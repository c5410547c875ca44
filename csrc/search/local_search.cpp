#include "search/local_search.hpp"

#include <numeric>

#include "search/descent.hpp"

namespace pmsp {
namespace {

constexpr double kMostTableWork = 1e8;
constexpr double kCeilingDepth = 0.3;
constexpr double kTolerated = 0.05;
constexpr int kAdaptationsPerRound = 9;

// In estimated nanoseconds: half a second on a small plant, five at 500 machines, and ten at most.
double default_work(const Problem& problem) {
    return std::clamp(1e7 * count_of(problem.movable()), 5e8, 1e10);
}

}  // namespace

LocalSearch::LocalSearch(Run& run)
    : run_(&run),
      neighbourhood_(run.problem(), run.scales()),
      priced_(run.problem(), run.scales()),
      strict_(priced_),
      by_gram_(GramTable::build_work(run.problem()) < kMostTableWork) {
    const Problem& problem = run.problem();
    if (by_gram_) gram_states_.assign(run.settings().threads, GramState(table_.emplace(problem)));
    workers_.assign(run.settings().threads, {.priced = LoadState(priced_),
                                             .strict = LoadState(strict_),
                                             .overloads = OverloadTally(problem, run.scales())});
    priced_.soften_penalties();
    follow_peak();
}

void LocalSearch::improve(Member& member, int worker, Rng& rng) {
    const auto go_downhill = [&](auto& state) {
        descend(state, neighbourhood_, run_->control(), rng);
        member.plan = state.plan();
        member.evaluate(run_->problem());
        state.charge(run_->problem().fill_work());
    };
    visit(member.plan, worker, go_downhill);
    if (!member.score.feasible() && !by_gram_)
        workers_[worker].visit(workers_[worker].strict, member.plan, go_downhill);
}

void LocalSearch::check_limits(Worker& worker, std::span<const Option> plan) const {
    if (!run_->problem().has_limits()) return;
    const Score score = run_->problem().score(plan);
    const Score& best = run_->best_score();
    worker.limits_bind |= !score.feasible() && (!best.feasible() || score.objective < best.objective);
}

void LocalSearch::end_round(int iterations) {
    run_->advance(iterations);
    if (!by_gram_ && run_->problem().has_limits()) adapt_prices();
    follow_peak();
    const bool limits_bind = std::ranges::any_of(workers_, &Worker::limits_bind);
    by_gram_ = table_ && !limits_bind && !(by_gram_ && run_->problem().peak());
}

bool LocalSearch::finished(double most_iterations) {
    const Settings& settings = run_->settings();
    if (settings.iterations || settings.patience || run_->control().seconds()) return run_->finished();
    std::int64_t work = 0;
    for (const Worker& worker : workers_) work += worker.work;
    const double done = std::max(static_cast<double>(work) / default_work(run_->problem()),
                                 run_->iterations() / most_iterations);
    run_->control().publish(std::min(done, 1.0), run_->best_score());
    return run_->finished() || done >= 1;
}

void LocalSearch::adapt_prices() {
    OverloadTally overloads(run_->problem(), run_->scales());
    for (Worker& worker : workers_) overloads.take(worker.overloads);
    Array<double> shares(overloads.cells());
    for (int cell = 0; cell < count_of(shares); ++cell) shares[cell] = overloads.share(cell);
    // The more cells a plan overloads, the less is tolerated in each. Rounds are few, so each counts often.
    const double tolerated = kTolerated / std::max(1.0, std::accumulate(shares.begin(), shares.end(), 0.0));
    for (int i = 0; i < kAdaptationsPerRound; ++i) priced_.adapt_penalties(shares, tolerated);
}

void LocalSearch::follow_peak() {
    if (!run_->problem().peak()) return;
    Array<double> load(run_->problem().cells());
    run_->problem().fill_load(run_->best(), load.data());
    for (CostModel* model : {&priced_, &strict_}) model->lower_ceilings(load.data(), kCeilingDepth);
}

}  // namespace pmsp
