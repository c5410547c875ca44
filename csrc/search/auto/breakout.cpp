#include "search/auto/breakout.hpp"

#include <utility>

namespace pmsp {
namespace {

constexpr int kMostOptionsTried = 64;
constexpr double kWithinLimitsShare = 0.1;
// Factors per dead end.
constexpr double kDecay = 0.98;     // of every price
constexpr double kGrowth = 1.0005;  // of the rise
constexpr double kRelief = 0.7;     // of both, when no limit is broken

}  // namespace

Breakout::Breakout(const Problem& problem, const Scales& scales, Options initial, Rng rng)
    : problem_(&problem), scales_(&scales), rng_(rng), plan_(std::move(initial)), load_(problem.cells()) {
    problem.fill_load(plan_, load_.data());
    for (int cell = 0; cell < problem.cells(); ++cell) {
        const double job = scales.job[cell % problem.shape().resources];
        cells_.push_back({.load = load_[cell],
                          .limit = problem.limit()[cell],
                          .price = rise_ * scales.energy / job,
                          .fixed_excess = job,
                          .weight = problem.peak() ? 0 : problem.cell_weights()[cell],
                          .mean = problem.mean()[cell]});
    }
    keep_if_best();
}

// Of putting in a machine that is out.
double Breakout::cost_of(int machine, int option) {
    const double scale = problem_->machine(machine).scale;
    const Cell* cells = cells_.data();
    double cost = 0;
    problem_->pattern_of(machine).for_each_entry(option, [&](int index, double unscaled) {
        const Cell& cell = cells[index];
        const double amount = scale * unscaled;
        const double room = cell.limit - cell.load;
        const double broken = room < 0 ? amount : cell.fixed_excess + amount - room;
        cost += (cell.weight * amount * (amount + (2 * (cell.load - cell.mean)))) +
                (cell.price * broken * static_cast<double>(amount > room));
    });
    work_ += 5 + (1.5 * problem_->pattern_of(machine).entries());
    return cost;
}

void Breakout::add(int machine, int option, double sign) {
    const double scale = sign * problem_->machine(machine).scale;
    problem_->pattern_of(machine).for_each_entry(
        option, [&](int cell, double amount) { cells_[cell].load += scale * amount; });
    work_ += 5 + problem_->pattern_of(machine).entries();
}

bool Breakout::breaks_a_limit(int machine) {
    bool breaks = false;
    problem_->pattern_of(machine).for_each_entry(plan_[machine], [&](int cell, double amount) {
        breaks |= static_cast<bool>(static_cast<int>(cells_[cell].load > cells_[cell].limit) &
                                    static_cast<int>(amount > 0));
    });
    work_ += 10 + problem_->pattern_of(machine).entries();
    return breaks;
}

// Takes the machine's cheapest option, which may be another as cheap as its own.
bool Breakout::improve(int machine) {
    const auto options = problem_->options(machine);
    const int from = plan_[machine];
    add(machine, from, -1);
    const double present = cost_of(machine, from);
    double least = present;
    for (int tried = 0, index = rng_.below(count_of(options));
         tried < std::min(count_of(options), kMostOptionsTried); ++tried) {
        index = index + 1 == count_of(options) ? 0 : index + 1;
        const double cost = options[index] == from ? kInfinity : cost_of(machine, options[index]);
        if (cost > least) continue;
        least = cost;
        plan_[machine] = options[index];
    }
    add(machine, plan_[machine], 1);
    return least < present - (1e-9 * std::abs(present));
}

double Breakout::search(double work) {
    const auto& movable = problem_->movable();
    for (work_ = 0; work_ < work;) {
        next_ = next_ + 1 == count_of(movable) ? 0 : next_ + 1;
        const int machine = movable[next_];
        // Now and then a machine that breaks no limit moves too, which makes room.
        const bool tried = rng_.chance(kWithinLimitsShare) || breaks_a_limit(machine);
        unimproved_ = tried && improve(machine) ? 0 : unimproved_ + 1;
        if (unimproved_ >= count_of(movable)) break_out();
    }
    keep_if_best();
    return work_;
}

void Breakout::break_out() {
    unimproved_ = 0;
    next_ = rng_.below(count_of(problem_->movable()));
    const bool within = std::ranges::all_of(cells_, [](const Cell& cell) { return cell.load <= cell.limit; });
    if (within || problem_->peak() || !best_score_.feasible()) keep_if_best();
    // Prices sink to where the objective has a say, and climb until the limits are met again.
    rise_ = std::clamp(rise_ * (within ? kRelief : kGrowth), 1e-6, 1e6);
    for (Cell& cell : cells_) {
        cell.price = std::max(cell.price * (within ? kRelief : kDecay), 1e-30);
        if (cell.load > cell.limit) cell.price += rise_ * scales_->energy / cell.fixed_excess;
    }
    work_ += 1.5 * problem_->cells();
}

void Breakout::keep_if_best() {
    std::ranges::transform(cells_, load_.begin(), &Cell::load);
    const Score score = problem_->score_load(load_.data());
    work_ += 1.5 * problem_->cells();
    if (!(score < best_score_)) return;
    best_score_ = score;
    best_ = plan_;
    if (!problem_->peak() || !score.feasible()) return;
    const int resources = problem_->shape().resources;
    for (int r = 0; r < resources; ++r) {
        double peak = 0;
        for (int cell = r; cell < problem_->cells(); cell += resources) peak = std::max(peak, load_[cell]);
        for (int cell = r; cell < problem_->cells() && problem_->weights()[r] > 0; cell += resources)
            cells_[cell].limit = std::min(problem_->limit()[cell], peak * (1 - 1e-9));
    }
}

}  // namespace pmsp
