#include "exact/relaxation.hpp"

#include <cmath>
#include <numeric>

#include "exact/dual_prices.hpp"
#include "exact/pricing.hpp"
#include "exact/remaining_work.hpp"

namespace pmsp {
namespace {

// By default: so many passes over all options, within these estimated seconds.
constexpr double kUsualPasses = 30;
constexpr double kLeastWork = 0.005;
constexpr double kMostWork = 0.8;
constexpr double kMostPasses = 1000;
constexpr double kCloseEnough = 1e-4;
// Taken off the bound, as a share of the sums behind it.
constexpr double kRounding = 1e-11;

class Relaxation {
public:
    Relaxation(const Problem& problem, const Pricer& pricer, bool limits_only, Control& control)
        : problem_(&problem),
          pricer_(&pricer),
          control_(&control),
          fixed_(fixed_load(problem)),
          plan_(unmoved_plan(problem)),
          load_(first_load()),
          duals_(problem, limits_only, load_),
          prices_(problem.cells()),
          change_(problem.cells()),
          limits_only_(limits_only) {}

    Relaxed run(double known, int passes) {
        Relaxed best;
        for (int pass = 0; pass < passes; ++pass) {
            const double bound = certified_bound();
            if (bound > best.bound) best = {.bound = bound, .prices = prices_};
            if (settled(std::max(known, best.bound)) || pass + 1 == passes || control_->halted()) break;
            if (problem_->moves_limited()) {
                step_to_cheapest_plan();
            } else {
                shift_shares();
            }
            duals_.learn(load_);
        }
        return best;
    }

private:
    std::vector<double> first_load() {
        std::vector<double> load = fixed_;
        if (problem_->moves_limited()) {
            problem_->fill_load(plan_, load.data());
            return load;
        }
        for (const auto& [machines, scale] : pricer_->groups()) {
            const auto options = problem_->options(machines[0]);
            const double share = scale / count_of(options);
            shares_.insert(shares_.end(), options.size(), share);
            for (const Option option : options)
                problem_->pattern_of(machines[0]).add_to(load.data(), option, share);
        }
        return load;
    }

    double certified_bound() {
        const double constant = duals_.certify(load_, prices_);
        const double paid = pricer_->cheapest(prices_.data(), plan_);
        double size = std::abs(constant) + std::abs(paid);
        for (int cell = 0; cell < problem_->cells(); ++cell) size += std::abs(prices_[cell] * load_[cell]);
        return std::inner_product(prices_.begin(), prices_.end(), fixed_.begin(), constant + paid) -
               (kRounding * size);
    }

    // No bound can exceed the objective of a split plan that meets the limits.
    bool settled(double bound) const {
        const Score score = problem_->score_load(load_.data());
        if (limits_only_) return score.feasible();
        double total = 0;
        double size = 0;
        for (int cell = 0; cell < problem_->cells(); ++cell) {
            if (problem_->limit()[cell] < kInfinity) total += load_[cell];
            size += problem_->cell_weights()[cell] * load_[cell] * load_[cell];
        }
        const double nothing = problem_->peak() ? 0 : 1e-14 * size;
        return score.overload <= 1e-6 * total && score.objective * (1 - kCloseEnough) <= bound + nothing;
    }

    // Frank-Wolfe: the limit on moves ties all machines together, so they step as one.
    void step_to_cheapest_plan() {
        problem_->fill_load(plan_, change_.data());
        double gain = 0;
        double curvature = 0;
        for (int cell = 0; cell < problem_->cells(); ++cell) {
            change_[cell] -= load_[cell];
            gain -= prices_[cell] * change_[cell];
            curvature += duals_.slope(cell) * change_[cell] * change_[cell];
        }
        if (gain <= 0 || curvature <= 0) return;
        const double length = std::min(1.0, gain / curvature);
        for (int cell = 0; cell < problem_->cells(); ++cell) load_[cell] += length * change_[cell];
    }

    // Group by group, work goes from the dearest options in use to the cheapest.
    void shift_shares() {
        std::vector<std::pair<double, int>> costs;
        double* shares = shares_.data();
        int visited = 0;
        for (const auto& group : pricer_->groups()) {
            if (++visited % 64 == 0 && control_->halted()) return;
            const Pattern& pattern = problem_->pattern_of(group.machines[0]);
            const auto options = problem_->options(group.machines[0]);
            costs.clear();
            for (int k = 0; k < count_of(options); ++k)
                costs.emplace_back(pattern.dot(prices_.data(), options[k]), k);
            std::ranges::sort(costs);
            for (int cheap = 0, dear = count_of(costs) - 1; cheap < dear; --dear) {
                const int from = costs[dear].second;
                if (shares[from] == 0) continue;
                const int to = costs[cheap++].second;
                const double amount = shift(pattern, options[from], options[to], shares[from]);
                if (amount == 0) break;
                shares[from] -= amount;
                shares[to] += amount;
            }
            shares += options.size();
        }
    }

    double shift(const Pattern& pattern, int from, int to, double most) {
        const double gain = pattern.dot(prices_.data(), from) - pattern.dot(prices_.data(), to);
        if (gain <= 0) return 0;
        const auto for_both = [&](auto visit) {
            for (const int option : {from, to})
                pattern.for_each_entry(option, [&](int cell, double) { visit(cell); });
        };
        pattern.add_to(change_.data(), to, 1);
        pattern.add_to(change_.data(), from, -1);
        double curvature = 0;
        for_both([&](int cell) {
            curvature += duals_.slope(cell) * change_[cell] * change_[cell];
            change_[cell] = 0;
        });
        const double amount = gain < most * curvature ? gain / curvature : most;
        pattern.add_to(load_.data(), to, amount);
        pattern.add_to(load_.data(), from, -amount);
        for_both([&](int cell) { prices_[cell] = duals_.price(cell, load_[cell]); });
        return amount;
    }

    const Problem* problem_;
    const Pricer* pricer_;
    Control* control_;
    std::vector<double> fixed_, shares_;
    Options plan_;
    std::vector<double> load_;
    DualPrices duals_;
    std::vector<double> prices_, change_;
    bool limits_only_;
};

}  // namespace

Relaxed relax(const Problem& problem, bool limits_only, double known, std::optional<double> work,
              Control& control) {
    if (control.halted()) return {};
    const Pricer pricer(problem);
    const double pass = 1e-9 * (pricer.work() + (50.0 * problem.cells()) + (10.0 * problem.machines()) +
                                (problem.moves_limited() ? problem.fill_work() : 0));
    const double passes = work.value_or(std::clamp(kUsualPasses * pass, kLeastWork, kMostWork)) / pass;
    if (passes < 1) return {};
    return Relaxation(problem, pricer, limits_only, control)
        .run(known, static_cast<int>(std::min(passes, kMostPasses)));
}

}  // namespace pmsp
