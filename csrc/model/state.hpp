#pragma once

#include "model/problem.hpp"

namespace pmsp {

// A machine's new option and the change of energy that it brings. The option is kNoOption if none was found.
struct Move {
    int option = kNoOption;
    double delta = kInfinity;
};

// What both kinds of search state hold: a plan, its energy (the number that the search lowers), and the work
// spent on it. Searches are templates over GramState and LoadState, which each add the members below.
//
//   reset(plan, bias)            Starts from a plan. A bias is a load per cell that the energy counts too.
//   reset_work(shared)           Estimated nanoseconds for a reset.
//   unbiased_energy(load)        The energy without the bias, given the plan's load.
//   delta(machine, option)       The change of energy that a move would make.
//   pair_delta, twin_delta       The same for two moves at once, and for two twins exchanging options.
//   draw_move(machine, t, rng)   A random allowed move with a delta below t, if it finds one.
//   apply, swap_twins            Make those moves. They do not check that the options are allowed.
//   score_against(record)        The plan's score. It may be infinite if the plan cannot beat the record.
class State {
public:
    const Problem& problem() const { return *problem_; }
    const Options& plan() const { return plan_; }
    double energy() const { return energy_; }
    // Estimated nanoseconds spent since the last reset. `charge` adds to them.
    std::int64_t work() const { return work_; }
    void charge(double work) { work_ += static_cast<std::int64_t>(work); }

    // How many more machines may leave their current option.
    int spare_moves() const { return problem_->max_moves() - moves_; }
    // By how much this move would change the number of moved machines: -1, 0 or 1.
    int extra_moves(int machine, int option) const {
        return problem_->is_moved(machine, option) - problem_->is_moved(machine, plan_[machine]);
    }

protected:
    explicit State(const Problem& problem) : problem_(&problem), plan_(problem.machines()) {}

    void set_plan(std::span<const Option> plan) {
        if (plan.data() != plan_.data()) std::ranges::copy(plan, plan_.begin());
        moves_ = problem_->moves_limited() ? problem_->moved_count(plan) : 0;
        work_ = 0;
    }

    void set_option(int machine, int option) {
        if (problem_->moves_limited()) moves_ += extra_moves(machine, option);
        plan_[machine] = static_cast<Option>(option);
    }

    const Problem* problem_;
    Options plan_;
    double energy_ = 0;
    std::int64_t work_ = 0;
    int moves_ = 0;
};

}  // namespace pmsp
