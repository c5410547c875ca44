#include "people/week/search.hpp"

#include <numeric>

#include "people/week/repairer.hpp"
#include "search/parallel.hpp"

namespace pmsp::people {
namespace {

constexpr int kLargestBatch = 256;
// Of the budget: as a rule, and while a required job is left out.
constexpr double kPackingShare = 0.5, kLongPackingShare = 0.85;
// A thread is not worth waking for fewer changes.
constexpr int kLeastShare = 32;

// By rank. Within one, those first that are hardest to fit: few days, few people who may do them, and large.
std::vector<int> by_difficulty(const Model& model, const Terms& terms) {
    std::vector<std::tuple<int, double, int>> keys;
    for (int index = 0; const Job& job : model.jobs) {
        double load = 0;
        for (const Seat& seat : model.seats_of(job)) {
            load += static_cast<double>(seat.count) * model.rows[seat.row].length /
                    (count_of(model.needs[seat.need]) + 1);
        }
        keys.emplace_back(terms.jobs[index].rank, -load / (count_of(terms.jobs[index].choices) + 1), index);
        ++index;
    }
    // A job is as urgent as any that waits for it, and comes before that one.
    for (int job = count_of(keys) - 1; job >= 0; --job) {
        for (const int later : model.jobs[job].after)
            keys[job] = std::min(keys[job], {std::get<0>(keys[later]), std::get<1>(keys[later]), job});
    }
    std::ranges::sort(keys);
    std::vector<int> order(keys.size());
    std::ranges::transform(keys, order.begin(), [](const auto& key) { return std::get<2>(key); });
    return order;
}

void offer_wanting(Repairer& repairer, std::span<const int> order, const Terms& terms, Control& control) {
    for (const int job : order) {
        const auto& wanting = repairer.state().wanting();
        if (std::ranges::binary_search(wanting, std::pair(terms.jobs[job].rank, job))) repairer.offer(job);
        control.halted();  // for its reports
    }
}

}  // namespace

// Changes are tried in batches, all on the same week and shared among the threads. Those that were good are
// then tried again one after another, by each thread on its own copy. So the threads do not change the
// result.
Outcome search_week(const Model& model, const Terms& terms, const Request& request, Control& control) {
    const std::vector<int> order = by_difficulty(model, terms);
    Repairer first(model, terms);
    offer_wanting(first, order, terms, control);
    const int batch = std::clamp(count_of(order) / 4, 8, kLargestBatch);
    const int threads = std::clamp(batch / kLeastShare, 1, request.threads);
    std::vector<Repairer> repairers(threads, first);
    std::vector<std::int64_t> good, work(threads);
    std::vector<std::uint8_t> is_good(batch);
    bool packed = true;
    const auto keep_good = [&](Repairer& repairer) {
        for (const std::int64_t number : good) repairer.repair(Rng(request.seed, number), packed, true);
    };

    Budget budget(request, control);
    while (!order.empty() && !budget.is_spent()) {
        const int count = budget.at_most(batch);
        const State& state = repairers[0].state();
        const auto is_missed = [&](const auto& each) {
            return each.first == 0 && !state.is_seated(each.second);
        };
        const auto missed = static_cast<double>(std::ranges::count_if(state.wanting(), is_missed));
        control.publish(budget.done(), {missed, static_cast<double>(state.wanting().size())});
        const bool packs = budget.done() < (missed > 0 ? kLongPackingShare : kPackingShare);
        parallel_for(threads, threads, [&](int own, int /*worker*/) {
            Repairer& repairer = repairers[own];
            keep_good(repairer);
            work[own] = -repairer.state().work();
            for (int at = own; at < count; at += threads) {
                is_good[at] =
                    repairer.repair(Rng(request.seed, budget.iterations() + at), packs, false) ? 1 : 0;
            }
            work[own] += repairer.state().work();
        });
        good.clear();
        for (int at = 0; at < count; ++at) {
            if (is_good[at] != 0) good.push_back(budget.iterations() + at);
        }
        packed = packs;
        budget.spend(count, std::reduce(work.begin(), work.end()) + (1000LL * count));
    }
    keep_good(repairers[0]);
    // A job that moves to a cheaper day may leave room for another.
    for (std::vector<std::pair<int, int>> before; before != repairers[0].state().wanting();) {
        before = repairers[0].state().wanting();
        offer_wanting(repairers[0], order, terms, control);
    }
    Outcome outcome{repairers[0].state().timetable(), budget.iterations(), {}};
    for (int job = 0; job < count_of(order); ++job)
        outcome.days.push_back(repairers[0].state().booking(job).day);
    return outcome;
}

}  // namespace pmsp::people
