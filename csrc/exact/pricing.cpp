#include "exact/pricing.hpp"

#include <functional>
#include <tuple>
#include <utility>

#include "exact/remaining_work.hpp"

namespace pmsp {

Pricer::Pricer(const Problem& problem) : problem_(&problem) {
    const auto key = [&](int machine) {
        return std::tie(problem.machine(machine).pattern, problem.machine(machine).allowed);
    };
    std::vector<int> order(problem.movable().begin(), problem.movable().end());
    std::ranges::sort(order, {}, [&](int machine) { return std::pair(key(machine), machine); });
    for (const int machine : order) {
        if (groups_.empty() || key(groups_.back().machines[0]) != key(machine)) {
            groups_.emplace_back();
            const Pattern& pattern = problem.pattern_of(machine);
            work_ += count_of(problem.options(machine)) *
                     (120 + (pattern.entries() * (pattern.is_dense() ? 1.0 : 5.0)));
        }
        groups_.back().machines.push_back(machine);
        groups_.back().scale += problem.machine(machine).scale;
    }
}

double Pricer::cheapest(const double* prices, Options& plan) const {
    std::vector<std::pair<double, int>> savings;
    std::vector<double> costs;
    double paid = 0;
    for (const auto& [machines, scale] : groups_) {
        const auto options = problem_->options(machines[0]);
        costs.clear();
        for (const Option option : options)
            costs.push_back(problem_->pattern_of(machines[0]).dot(prices, option));
        const auto lowest = std::ranges::min_element(costs);
        paid += scale * *lowest;
        for (const int machine : machines) {
            plan[machine] = options[lowest - costs.begin()];
            const int current = problem_->machine(machine).current;
            if (!problem_->moves_limited() || std::cmp_equal(current, plan[machine]) ||
                !problem_->allows(machine, current))
                continue;
            const double staying = costs[std::ranges::lower_bound(options, current) - options.begin()];
            savings.emplace_back(problem_->machine(machine).scale * (staying - *lowest), machine);
        }
    }
    if (!problem_->moves_limited()) return paid;
    // Those that save least by moving go back.
    const int excess = std::min(problem_->moved_count(plan) - problem_->max_moves(), count_of(savings));
    if (excess <= 0) return paid;
    std::ranges::sort(savings);
    for (const auto& [saving, machine] : std::span(savings).first(excess)) {
        plan[machine] = static_cast<Option>(problem_->machine(machine).current);
        paid += saving;
    }
    return paid;
}

std::vector<double> priced_loads(const Problem& problem, const double* prices, std::span<const Option> plan) {
    std::vector<double> result(problem.machines());
    for (int machine = 0; machine < problem.machines(); ++machine) {
        result[machine] =
            problem.machine(machine).scale * problem.pattern_of(machine).dot(prices, plan[machine]);
    }
    return result;
}

Options unmoved_plan(const Problem& problem) {
    Options plan(problem.machines());
    for (int machine = 0; machine < problem.machines(); ++machine) {
        const int current = problem.machine(machine).current;
        plan[machine] =
            problem.allows(machine, current) ? static_cast<Option>(current) : problem.options(machine)[0];
    }
    return plan;
}

std::vector<int> unplaceable(const Problem& problem) {
    const std::vector<double> load = fixed_load(problem);
    std::vector<int> found;
    for (const int machine : problem.movable()) {
        const double scale = problem.machine(machine).scale;
        const auto breaks = [&](Option option) {
            bool over = false;
            problem.pattern_of(machine).for_each_entry(option, [&](int cell, double amount) {
                over |= scale * amount > 0 && load[cell] + (scale * amount) > problem.limit()[cell];
            });
            return over;
        };
        if (std::ranges::all_of(problem.options(machine), breaks)) found.push_back(machine);
    }
    return found;
}

}  // namespace pmsp
