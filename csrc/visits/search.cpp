#include <algorithm>
#include <limits>
#include <queue>

#include "visits/stages.hpp"

namespace pmsp::visits {
namespace {

// A search ends when this many passes in a row have gained nothing.
constexpr int kIdlePasses = 4;
constexpr int kRepairTries = 4;

bool is_at_home(Run& run, int group) {
    return std::ranges::all_of(run.model().visits_of_group(group), [&](int visit) {
        return run.state().days[visit] == run.model().visit(visit).home;
    });
}

bool breaks_a_rule(Run& run, int group) {
    const State& state = run.state();
    Cost cost;
    for (const int index : run.model().visits_of_group(group)) {
        const Visit& visit = run.model().visit(index);
        state.add_prices(visit, state.days[index], 1, cost);
        for (const Gap& gap : run.model().gaps_of(visit)) {
            state.add_gap(gap, state.days[index], state.days[gap.other], 1, cost);
        }
        if (state.stops.stops_too_often(run.model().orders()[visit.first_order])) return true;
    }
    return cost.broken > 0;
}

// What the group gains by its shortest paths. With `keep` false, it is put back.
double gain_of(Run& run, int group, const Terms& terms, bool keep) {
    State& state = run.state();
    const auto visits = run.model().visits_of_group(group);
    std::vector<int> before;
    for (const int visit : visits) before.push_back(state.days[visit]);
    state.may_move[group] = 1;
    const bool moved = run.epochs().improve(group, terms);
    state.may_move[group] = moved && keep ? 1 : 0;
    if (!moved) return 0;
    Move back(state);
    back.set_terms(terms);
    for (int index = 0; index < count_of(visits); ++index) back.force(visits[index], before[index]);
    const double gain = terms.weights.of(back.price());
    if (!keep) {
        for (int index = 0; index < count_of(visits); ++index) back.force(visits[index], before[index]);
        back.make(std::numeric_limits<double>::infinity());
    }
    return gain;
}

// Fits the plan from its start several times, and after each takes back the changes that proved needless.
void fit_with_few_changes(Run& run) {
    const std::vector<int> start(run.best().begin(), run.best().end());
    const Terms terms{.weights = run.ranked_weights(1), .own = {}};
    for (int idle = 0; idle < kIdlePasses && !run.is_over();) {
        const Cost best = run.best_cost();
        run.state().go_to(start);
        run.take_stock();
        fit(run, 0.6);
        run.take_stock();
        for (bool moved = true; moved && !run.is_halted();) {
            moved = false;
            for (int group = 0; group < run.model().groups() && !run.is_halted(); ++group) {
                if (!is_at_home(run, group)) moved |= run.epochs().improve(group, terms);
            }
        }
        run.take_stock();
        idle = run.outranks(run.best_cost(), best) ? 0 : idle + 1;
    }
}

}  // namespace

void repair(Run& run) {
    if (run.cost().broken == 0 && run.cost().changes == 0) return;
    const Terms terms{.weights = run.ranked_weights(1), .own = {}};
    for (int group = 0; group < run.model().groups(); ++group) {
        for (int tries = 0; tries < kRepairTries && breaks_a_rule(run, group); ++tries) {
            run.epochs().improve(group, terms);
        }
    }
    run.take_stock();
}

void choose_movers(Run& run) {
    State& state = run.state();
    int left = run.request().most_moved.value_or(0);
    for (int group = 0; group < run.model().groups(); ++group) {
        state.may_move[group] = is_at_home(run, group) ? 0 : 1;
        left -= state.may_move[group];
    }
    const Terms terms{
        .weights = run.ranked_weights(1), .counts_loads = true, .stops_can_gain = true, .own = {}};
    std::priority_queue<std::pair<double, int>> gains;
    for (int group = 0; left > 0 && group < run.model().groups() && !run.is_over(); ++group) {
        if (state.may_move[group] == 0) gains.emplace(gain_of(run, group, terms, false), group);
    }
    // A gain mostly shrinks as other groups move, so only the one on top is worked out again.
    while (left > 0 && !gains.empty() && gains.top().first > 0) {
        const auto [hoped, group] = gains.top();
        gains.pop();
        const double gain = gain_of(run, group, terms, false);
        if (gain < hoped && !gains.empty() && gain < gains.top().first) {
            gains.emplace(gain, group);
        } else if (gain_of(run, group, terms, true) > 0 || state.may_move[group] != 0) {
            --left;
        }
    }
    run.epochs().find_movable();
    run.take_stock();
}

void search(Run& run) {
    repair(run);
    if (run.request().only_fits) {
        fit_with_few_changes(run);
        return;
    }
    const bool has_stops = run.scales().most_stop > 0 && !run.request().production_weight;
    for (int idle = 0; idle < kIdlePasses && !run.is_over();) {
        const int gains = run.gains();
        if (run.request().most_moved) choose_movers(run);
        if (run.epochs().movable() == 0) return;
        if (run.cost().overload > 0) {
            // A level plan is close to one that fits.
            level_periods(run, 0.12);
            fit(run, 0.8);
        }
        if (has_stops) cheapen_stops(run, 0.7);
        if (!run.request().keeps_periods) level_periods(run, run.request().lowers_peak ? 0.4 : 0.75);
        if (run.request().lowers_peak && !run.request().keeps_periods) lower_peaks(run, 0.6);
        level_days(run, 1);
        idle = run.gains() > gains ? 0 : idle + 1;
    }
    if (run.sweeps() > 0) settle(run);
}

}  // namespace pmsp::visits
