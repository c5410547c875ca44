#include "exact/tree.hpp"

#include <cmath>
#include <stdexcept>
#include <tuple>

#include "exact/remaining_work.hpp"

namespace pmsp {
namespace {

class Tree {
public:
    Tree(const Problem& problem, std::span<const Option> initial, const TreeGoal& goal, Control& control)
        : problem_(&problem),
          goal_(goal),
          control_(&control),
          budget_(control, goal.nodes, problem.cells()),
          bound_(problem),
          plan_(initial.begin(), initial.end()),
          best_plan_(plan_),
          best_(problem.score(initial)) {}

    Proof run() {
        const bool ready = lay_out();
        if (ready && !levels_.empty()) {
            int moves = problem_->moved_count(plan_);
            for (const Level& level : levels_)
                moves -= problem_->is_moved(level.machine, plan_[level.machine]);
            branch(0, fixed_load(*problem_), moves);
        }
        return {.options = {best_plan_.begin(), best_plan_.end()},
                .nodes = budget_.nodes(),
                .complete = ready && !budget_.spent()};
    }

private:
    struct Child {
        Score bound;
        Option option;
    };

    struct Level {
        int machine = 0;
        bool twin = false;    // of the machine before it, so that their order does not matter
        int moves_after = 0;  // later machines that cannot stay where they are
        RemainingWork after;
        std::vector<double> load;
        std::vector<Child> children;
    };

    // Heavy machines first: they decide most, and the light ones pour most like water.
    std::vector<int> machine_order() const {
        std::vector<double> heft(problem_->machines());
        const int resources = problem_->shape().resources;
        for (const int machine : problem_->movable()) {
            problem_->pattern_of(machine).for_each_entry(
                problem_->options(machine)[0], [&](int cell, double amount) {
                    const double load = problem_->machine(machine).scale * amount;
                    const double weight = problem_->weights()[cell % resources];
                    heft[machine] += load * load * (problem_->peak() ? weight * weight : weight);
                });
        }
        std::vector<int> order(problem_->movable().begin(), problem_->movable().end());
        std::ranges::sort(order, {}, [&](int machine) {
            return std::tuple(-heft[machine], problem_->machine(machine).pattern,
                              problem_->machine(machine).scale, machine);
        });
        return order;
    }

    bool twins(int first, int second) const {
        const Machine& a = problem_->machine(first);
        const Machine& b = problem_->machine(second);
        return a.pattern == b.pattern && a.scale == b.scale && a.allowed == b.allowed &&
               (a.current == b.current || !problem_->moves_limited());
    }

    bool lay_out() {
        const std::vector<int> order = machine_order();
        levels_.resize(order.size());
        RemainingWorkBuilder builder(problem_->shape());
        int moves = 0;
        for (int depth = count_of(order) - 1; depth >= 0; --depth) {
            if (control_->halted()) return false;
            const int machine = order[depth];
            levels_[depth] = {.machine = machine,
                              .twin = depth > 0 && twins(order[depth - 1], machine),
                              .moves_after = moves,
                              .after = builder.remaining(),
                              .load = {},
                              .children = {}};
            const Machine& placed = problem_->machine(machine);
            builder.add(Profile(*problem_, problem_->pattern_of(machine), problem_->options(machine)),
                        placed.scale);
            moves +=
                static_cast<int>(placed.current != kNoOption && !problem_->allows(machine, placed.current));
        }
        return true;
    }

    bool hopeless(Score bound) const {
        if (best_.feasible()) {
            return !bound.feasible() || best_.objective <= goal_.target ||
                   bound.objective >= best_.objective * (1 - kProofTolerance);
        }
        return goal_.feasible_only ? !bound.feasible() : best_ < bound;
    }

    Score bound_of(const Level& level) {
        Score bound{.overload = bound_.overload(level.load.data(), level.after), .objective = 0};
        for (int r = 0; r < problem_->shape().resources && !hopeless(bound); ++r) {
            const double weight = problem_->weights()[r];
            if (weight > 0) bound.objective += weight * bound_.objective(level.load.data(), level.after, r);
        }
        return bound;
    }

    void place(Level& level, const std::vector<double>& load, Option option) {
        level.load = load;
        plan_[level.machine] = option;
        problem_->pattern_of(level.machine)
            .add_to(level.load.data(), option, problem_->machine(level.machine).scale);
    }

    // NOLINTNEXTLINE(misc-no-recursion): at most kMostBranchedMachines deep
    void branch(int depth, const std::vector<double>& load, int moves) {
        Level& level = levels_[depth];
        auto options = problem_->options(level.machine);
        if (depth == 0 && problem_->rotation_symmetric()) options = options.first(1);
        level.children.clear();
        for (const Option option : options) {
            if (level.twin && option < plan_[levels_[depth - 1].machine]) continue;
            if (moves + problem_->is_moved(level.machine, option) + level.moves_after > problem_->max_moves())
                continue;
            if (!budget_.spend(best_)) return;
            place(level, load, option);
            if (depth + 1 < count_of(levels_)) {
                const Score bound = bound_of(level);
                if (!hopeless(bound)) level.children.push_back({.bound = bound, .option = option});
            } else if (const Score score = problem_->score_load(level.load.data()); score < best_) {
                best_ = score;
                best_plan_ = plan_;
            }
        }
        std::ranges::sort(level.children, {}, [](const Child& child) {
            return std::tuple(child.bound.overload, child.bound.objective, child.option);
        });
        for (const auto& [bound, option] : level.children) {
            if (budget_.spent()) return;
            if (hopeless(bound)) continue;
            place(level, load, option);
            branch(depth + 1, level.load, moves + problem_->is_moved(level.machine, option));
        }
    }

    const Problem* problem_;
    TreeGoal goal_;
    Control* control_;
    NodeBudget budget_;
    RemainingWorkBound bound_;
    std::vector<Level> levels_;
    Options plan_, best_plan_;
    Score best_;
};

}  // namespace

Proof search_tree(const Problem& problem, std::span<const Option> initial, const TreeGoal& goal,
                  Control& control) {
    if (count_of(problem.movable()) > kMostBranchedMachines)
        throw std::invalid_argument("too many machines to branch on");
    return Tree(problem, initial, goal, control).run();
}

}  // namespace pmsp
