#include "visits/stages.hpp"

#include <functional>
#include <limits>

#include "visits/cheapest_stops.hpp"

namespace pmsp::visits {
namespace {

// Longer cooling gains nothing on a small plan; starting again does.
constexpr double kMostSweepsInAStage = 6'000;
// An epoch has at least this many proposals, so that taking stock stays a small part of it.
constexpr double kFewestProposals = 150;
// Each line keeps the best of this many tries at cheap stops.
constexpr int kCoolings = 3;
// Settling this many takes about a tenth of a second.
constexpr int kMostVisitsToSettle = 10'000;
// Puts the level of periods before that of days.
constexpr double kLevelFirst = 1e6;

// From `hot` at 0 to `cold` at 1, by equal ratios.
double cooled(double hot, double cold, double progress) { return hot * std::pow(cold / hot, progress); }

// Plays epochs of about `sweeps` for a share of the budget that is left, or `most_sweeps`. `prepare` gets the
// stage's progress, from 0 to 1, and sets the epoch's terms; it returns false to end the stage.
void play_epochs(Run& run, double share, double sweeps, double most_sweeps,
                 const std::function<bool(double, Epoch&)>& prepare) {
    const double first_done = run.done();
    const double first_sweeps = run.sweeps();
    const double length = share * (1 - first_done);
    if (const auto all = run.request().sweeps) sweeps = std::min(sweeps, length * *all / 20);
    sweeps = std::max(sweeps, std::min(1.0, 2e5 / std::max(run.epochs().movable(), 1)));
    sweeps = std::max(sweeps, kFewestProposals / std::max(run.epochs().movable(), 25));
    for (int count = 0; !run.is_over(); ++count) {
        const double progress =
            std::max((run.done() - first_done) / length, (run.sweeps() - first_sweeps) / most_sweeps);
        // Moves across the cuts between zones need an epoch that is not split.
        Epoch epoch{.terms = {}, .heat = {}, .sweeps = sweeps, .is_split = count % 6 != 0};
        if (progress >= 1 || !prepare(progress, epoch)) return;
        run.play(epoch);
    }
}

// Lets a stage pass through overloaded plans: their price rises while it stays in them, and falls when not.
class OverloadPrice {
public:
    OverloadPrice(const Run& run, double hot, double most)
        : run_(&run), least_(hot / run.scales().hours), most_(most) {}

    double next(double progress) {
        const bool is_over = run_->cost().overload > run_->best_cost().overload * (1 + 1e-9);
        price_ = std::clamp(price_ * (is_over ? 1.15 : 0.9), 0.01 * least_, 1e4 * least_);
        // Any agreed visit would go back to its day for a cheap overload.
        return progress > 0.9 || run_->model().arrays().keeps_agreed ? most_ : price_;
    }

private:
    const Run* run_;
    double least_;
    double most_;
    double price_ = least_;
};

void set_ceilings(Run& run, const std::function<double(int)>& ceiling_of) {
    for (int resource = 0; resource < run.model().resources(); ++resource) {
        if (run.model().arrays().peak_weights[resource] == 0) continue;
        const double ceiling = ceiling_of(resource);
        for (Cell& cell : run.state().loads.periods_of(resource)) cell.ceiling = ceiling;
    }
}

void hold_peaks(Run& run) {
    if (run.request().lowers_peak)
        set_ceilings(run, [&](int resource) { return run.state().loads.highest(resource); });
}

void lift_ceilings(Run& run) {
    set_ceilings(run, [](int) { return std::numeric_limits<double>::infinity(); });
}

}  // namespace

void fit(Run& run, double share) {
    Weights weights = run.ranked_weights(0);
    const Scales& scales = run.scales();
    weights.weight = {.broken = 1e9 * scales.clash, .priced_overload = 1, .changes = scales.hours};
    // A re-plan keeps paying for its moves, or the heat would move every visit.
    if (run.request().is_replan) weights.weight.level = 0.1 * scales.hours / scales.small_level;
    const auto cells = run.state().loads.cells();
    const bool has_crews = std::ranges::any_of(run.model().arrays().day_capacities,
                                               [](double hours) { return std::isfinite(hours); });
    play_epochs(run, share, 1, 20 * kMostSweepsInAStage, [&](double progress, Epoch& epoch) {
        // Prices that last do the work of heat. The last epochs are at true prices, for when no plan fits.
        for (Cell& cell : cells) {
            const double raised =
                cell.load > cell.capacity ? cell.price + 0.5 : 1 + (0.9999 * (cell.price - 1));
            cell.price = progress > 0.9 ? 1 : raised;
        }
        epoch.terms.weights = weights;
        epoch.temperature = progress > 0.97 ? 0 : 0.08 * scales.hours;
        epoch.near_share = 0.3;
        epoch.path_share = 0.005;
        epoch.is_split = false;
        epoch.terms.makes_room = has_crews;
        epoch.overload = run.cost().overload;
        return run.cost().overload > 0;
    });
    for (Cell& cell : cells) cell.price = 1;
    if (!run.request().only_fits) run.return_to_best();
}

void cheapen_stops(Run& run, double share) {
    const Scales& scales = run.scales();
    // Shared stops melt at about twice a usual stop's cost, and are frozen well below the least.
    const double hot = scales.usual_stop * (run.request().is_replan ? 0.02 : 2);
    const double cold = std::min(scales.least_stop, scales.usual_stop) * 0.3;

    Weights weights = run.ranked_weights(0);
    weights.weight = {.broken = 1e15 * scales.most_stop,
                      .changes = 10 * scales.most_stop / run.model().extra_stop(),
                      .production = 1};
    OverloadPrice price(run, hot, 1e8 * scales.most_stop / scales.hours);
    const auto is_finite = [](const Cell& cell) { return std::isfinite(cell.capacity); };
    const bool counts_loads = std::ranges::any_of(run.state().loads.cells(), is_finite);
    CheapestStops cheapest(run);
    play_epochs(run, share, 4, kMostSweepsInAStage, [&](double progress, Epoch& epoch) {
        if (run.cost().overload <= run.best_cost().overload) cheapest.note();
        const double part = std::fmod(progress * kCoolings, 1.0);
        const double cooling = progress * kCoolings < 1 ? part : 0.2 + (0.8 * part);
        weights.weight.priced_overload = price.next(cooling);
        weights.weight.stop_dispersion = run.request().is_replan ? 0 : std::max(1 - (cooling / 0.8), 0.0);
        epoch.terms.weights = weights;
        epoch.terms.counts_loads = counts_loads;
        epoch.heat = scales.stop_sizes;
        epoch.temperature = cooling > 0.93 ? 0.01 * cold : cooled(hot, std::min(hot, cold), cooling);
        epoch.near_share = 0.5;
        epoch.path_share = cooling > 0.93 ? 0.2 : 0.01;
        return run.best_cost().production > 0;
    });
    run.return_to_best();
    cheapest.restore();
}

void level_periods(Run& run, double share) {
    const Scales& scales = run.scales();
    // From where the large visits move freely to where the small ones have settled. A re-plan stays cool.
    Weights weights = run.ranked_weights(1);
    const double cold = 0.03 * scales.small_level;
    const double stop = run.request().production_weight.value_or(0) * scales.usual_stop;
    const double hot = run.request().is_replan ? std::max(0.1 * scales.small_level, cold)
                                               : (0.5 * scales.large_level) + (0.3 * stop);
    OverloadPrice price(run, hot, weights.weight.priced_overload);
    // Lost production that comes first would take any overload in exchange.
    const bool may_overload = run.request().production_weight || scales.most_stop == 0;
    play_epochs(run, share, 4, kMostSweepsInAStage, [&](double progress, Epoch& epoch) {
        if (may_overload) weights.weight.priced_overload = price.next(progress);
        weights.weight.stop_dispersion =
            0.3 * run.request().production_weight.value_or(0) * std::max(1 - (2 * progress), 0.0);
        epoch.terms.weights = weights;
        epoch.temperature = cooled(hot, cold, progress);
        epoch.near_share = 0.2;
        epoch.path_share = 0.05;
        return true;
    });
    const auto total = [&](const Cost& cost) {
        return cost.level + cost.day_level + (run.request().production_weight.value_or(0) * cost.production);
    };
    Cost now = run.cost();
    now.peak = run.best_cost().peak;
    if (run.outranks(run.best_cost(), now) || total(run.best_cost()) < total(now)) run.return_to_best();
}

void lower_peaks(Run& run, double share) {
    const Scales& scales = run.scales();
    Weights weights = run.ranked_weights(1);
    weights.weight.level = weights.weight.day_level = 0.01 * scales.hours / scales.large_level;
    weights.weight.production *= run.request().production_weight ? weights.weight.level : 1;
    weights.weight.peak = 1;
    std::vector<double> lowest(run.model().resources(), std::numeric_limits<double>::infinity());
    play_epochs(run, share, 2, kMostSweepsInAStage, [&](double progress, Epoch& epoch) {
        set_ceilings(run, [&](int resource) {
            lowest[resource] = std::min(lowest[resource], run.state().loads.highest(resource));
            const double below = scales.hours * cooled(2, 0.02, progress);
            return lowest[resource] - (below / run.model().arrays().hour_values[resource]);
        });
        epoch.terms.weights = weights;
        epoch.temperature = scales.hours * cooled(0.3, 0.002, progress);
        epoch.near_share = 0.2;
        epoch.path_share = 0.01;
        return true;
    });
    lift_ceilings(run);
    run.return_to_best();
}

void level_days(Run& run, double share) {
    const Scales& scales = run.scales();
    hold_peaks(run);
    const Weights weights = run.ranked_weights(kLevelFirst);
    const double cold = 0.01 * scales.small_day_level;
    const double hot = run.request().is_replan ? cold : 0.3 * scales.large_day_level;
    play_epochs(run, share, 4, kMostSweepsInAStage, [&](double progress, Epoch& epoch) {
        epoch.terms.weights = weights;
        epoch.temperature = progress > 0.85 ? 0 : cooled(hot, cold, progress / 0.85);
        epoch.near_share = 0.7;
        epoch.path_share = progress > 0.85 ? 0.1 : 0.005;
        return true;
    });
    lift_ceilings(run);
    run.return_to_best();
}

void settle(Run& run) {
    if (run.epochs().movable() > kMostVisitsToSettle) return;
    run.return_to_best();
    hold_peaks(run);
    const Terms terms{.weights = run.ranked_weights(kLevelFirst), .own = {}};
    for (int group = 0; group < run.model().groups(); ++group) run.epochs().improve(group, terms);
    lift_ceilings(run);
    run.take_stock();
}

}  // namespace pmsp::visits
