#include "search/ga/population.hpp"

#include <numeric>

#include "search/parallel.hpp"

namespace pmsp {
namespace {

// Rounding errors pass from parents to children, and a crossover can add those of both.
constexpr int kRefreshInterval = 1024;

// A peak is in units of load, and the scales' price in units of variance.
double overload_price(const Run& run) {
    const Scales& scales = run.scales();
    const double job =
        std::inner_product(scales.job.begin(), scales.job.end(), run.problem().weights().begin(), 0.0);
    return scales.strict_penalty * (run.problem().peak() && job > 0 ? job / scales.energy : 1);
}

}  // namespace

Population::Population(Run& run, Improve improve)
    : run_(&run),
      improve_(std::move(improve)),
      overload_price_(overload_price(run)),
      births_(std::max(
          1, static_cast<int>(std::lround(run.settings().ga.replacement * run.settings().ga.population)))),
      selector_(run.settings().ga.selection),
      members_(random_members(run, run.settings().ga.population)),
      children_(round_up(births_, 2), Member(run.problem())),
      breeders_(run.settings().threads, Breeder(run.problem(), run.settings().ga, improve_ != nullptr)),
      costs_(members_.size()),
      ranked_(members_.size()),
      newcomers_(births_),
      merged_(members_.size()) {
    for (int i = 0; i < count_of(members_); ++i) {
        costs_[i] = members_[i].score.overload < kInfinity ? cost_of(members_[i]) : kInfinity;
        ranked_[i] = {costs_[i], i};
    }
    std::ranges::sort(ranked_);
}

void Population::next_generation() {
    selector_.prepare(costs_);
    const std::uint64_t seed = run_->rng().bits();
    const double work = births_ * (improve_ ? 50 * run_->problem().fill_work() : breeders_[0].work() / 2);
    parallel_for(count_of(children_) / 2, run_->threads_for(work), [&](int pair, int worker) {
        Rng rng(seed, pair);
        const Member& mother = members_[selector_.draw(rng)];
        const Member& father = members_[selector_.draw(rng)];
        const auto twins = std::span(children_).subspan(2 * static_cast<std::size_t>(pair), 2);
        if ((improve_ || work > 1e7) && run_->control().halted()) {
            std::ranges::fill(twins, mother);
            return;
        }
        breeders_[worker].breed(mother, father, twins[0], twins[1], rng);
        for (Member& child : twins) {
            if (improve_) improve_(child, worker, rng);
        }
    });
    std::ranges::min_element(children_.begin(), children_.begin() + births_, std::less{}, &Member::score)
        ->offer_to(*run_);
    replace_worst();
    if (++generation_ % kRefreshInterval == 0) refresh();
}

void Population::replace_worst() {
    const int survivors = count_of(members_) - births_;
    for (int i = 0; i < births_; ++i) {
        const int place = ranked_[survivors + i].second;
        std::swap(members_[place], children_[i]);
        costs_[place] = cost_of(members_[place]);
        newcomers_[i] = {costs_[place], place};
    }
    std::ranges::sort(newcomers_);
    std::ranges::merge(std::span(ranked_).first(survivors), newcomers_, merged_.begin());
    ranked_.swap(merged_);
}

void Population::refresh() {
    const Problem& problem = run_->problem();
    parallel_for(count_of(members_), run_->threads_for(count_of(members_) * problem.fill_work()),
                 [&](int index, int /*worker*/) {
                     if (!run_->control().halted()) members_[index].evaluate(problem);
                 });
}

}  // namespace pmsp
