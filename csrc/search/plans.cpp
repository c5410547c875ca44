#include "search/plans.hpp"

#include <map>
#include <utility>

namespace pmsp {
namespace {

constexpr int kReplacementsTried = 8;

bool can_return(const Problem& problem, std::span<const Option> plan, int machine) {
    return problem.is_moved(machine, plan[machine]) != 0 &&
           problem.allows(machine, problem.machine(machine).current);
}

// Of the plan's rotations, which all score the same, the one that moves the fewest machines.
void rotate_to_current(const Problem& problem, Options& plan) {
    std::vector<int> staying(problem.shape().periods);
    for (int machine = 0; machine < problem.machines(); ++machine) {
        const int length = problem.pattern_of(machine).options();
        const int current = problem.machine(machine).current;
        if (current == kNoOption) continue;
        for (int turn = (current - plan[machine] + length) % length; turn < count_of(staying); turn += length)
            ++staying[turn];
    }
    const auto turn = std::ranges::max_element(staying) - staying.begin();
    for (int machine = 0; machine < problem.machines(); ++machine) {
        plan[machine] = static_cast<Option>((plan[machine] + turn) % problem.pattern_of(machine).options());
    }
}

class MoveReverter {
public:
    MoveReverter(const Problem& problem, Options& plan)
        : problem_(&problem), plan_(&plan), load_(problem.cells()) {
        problem.fill_load(plan, load_.data());
        score_ = problem.score_load(load_.data());
    }

    // Sends a machine back, and maybe another to the option given, unless that makes the plan worse.
    bool attempt(int machine, int other = -1, int other_to = kNoOption) {
        const int from = set(machine, problem_->machine(machine).current);
        const int other_from = other < 0 ? kNoOption : set(other, other_to);
        const Score score = problem_->score_load(load_.data());
        const Score within_rounding{.overload = score.overload,
                                    .objective = (score.objective * (1 - 1e-12)) - 1e-24};
        if (!(score_ < within_rounding)) {
            score_ = std::min(score_, score);
            return true;
        }
        set(machine, from);
        if (other >= 0) set(other, other_from);
        return false;
    }

private:
    int set(int machine, int option) {
        problem_->move(load_.data(), machine, (*plan_)[machine], option);
        return std::exchange((*plan_)[machine], static_cast<Option>(option));
    }

    const Problem* problem_;
    Options* plan_;
    Array<double> load_;
    Score score_;
};

// One pass. A machine whose place was taken by an equal one trades back with it.
bool revert_moves(const Problem& problem, Options& plan, std::span<const double> sizes) {
    std::map<std::pair<int, double>, std::vector<int>> moved_to;
    for (const int machine : problem.movable()) {
        if (problem.is_moved(machine, plan[machine]) == 0) continue;
        moved_to[{problem.pattern_of(machine).anchor(plan[machine]), sizes[machine]}].push_back(machine);
    }
    if (moved_to.empty()) return false;
    MoveReverter reverter(problem, plan);
    bool changed = false;
    for (const int machine : problem.movable()) {
        if (!can_return(problem, plan, machine)) continue;
        bool reverted = reverter.attempt(machine);
        const Pattern& pattern = problem.pattern_of(machine);
        auto& replacements = moved_to[{pattern.anchor(problem.machine(machine).current), sizes[machine]}];
        for (int i = count_of(replacements) - 1, tried = 0; i >= 0 && tried < kReplacementsTried && !reverted;
             --i, ++tried) {
            const int other = replacements[i];
            const int option = problem.pattern_of(other).option_anchored_at(pattern.anchor(plan[machine]));
            const bool is_away = other != machine && problem.is_moved(other, plan[other]) != 0;
            reverted = is_away && problem.allows(other, option) && reverter.attempt(machine, other, option);
            if (reverted || !is_away) replacements.erase(replacements.begin() + i);
        }
        changed |= reverted;
    }
    return changed;
}

}  // namespace

Options random_plan(const Problem& problem, Rng& rng) {
    Options plan(problem.machines());
    for (int machine = 0; machine < problem.machines(); ++machine)
        plan[machine] = rng.pick(problem.options(machine));
    limit_moves(problem, plan, rng);
    return plan;
}

Options within_options(const Problem& problem, Options plan, Rng& rng) {
    for (int machine = 0; machine < problem.machines(); ++machine) {
        if (!problem.allows(machine, plan[machine])) plan[machine] = rng.pick(problem.options(machine));
    }
    return plan;
}

void limit_moves(const Problem& problem, std::span<Option> plan, Rng& rng) {
    if (!problem.moves_limited()) return;
    std::vector<int> away;
    for (int machine = 0; machine < problem.machines(); ++machine) {
        if (can_return(problem, plan, machine)) away.push_back(machine);
    }
    for (int excess = problem.moved_count(plan) - problem.max_moves(); excess > 0; --excess) {
        std::swap(away[rng.below(count_of(away))], away.back());
        plan[away.back()] = static_cast<Option>(problem.machine(away.back()).current);
        away.pop_back();
    }
}

Options without_idle_moves(const Problem& problem, Options plan, std::span<const double> sizes) {
    if (problem.rotation_symmetric()) rotate_to_current(problem, plan);
    while (revert_moves(problem, plan, sizes)) {
    }
    return plan;
}

}  // namespace pmsp
