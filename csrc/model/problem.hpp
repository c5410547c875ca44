#pragma once

#include <cstdint>
#include <limits>
#include <span>

#include "model/pattern.hpp"

namespace pmsp {

// An option is one of a machine's possible schedules, by its index from 0. A user's start is that plus 1.
using Option = std::uint16_t;  // a machine's option
// A list of options. A plan is such a list, with one for each machine.
using Options = Array<Option>;

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();
inline constexpr int kNoOption = -1;

// Lower is better: the total load above capacity first, then the objective.
struct Score {
    double overload = kInfinity;
    double objective = kInfinity;

    bool feasible() const { return overload == 0; }
    bool operator<(const Score& other) const {
        // Equal overloads that were summed in another order differ in their last digits.
        constexpr double kSame = 1 - 1e-11;
        if (overload < other.overload * kSame) return true;
        return overload * kSame <= other.overload && objective < other.objective;
    }
};

// The arrays of `pmsp.model.Model`, where tables are resource-major.
struct ProblemData {
    Shape shape;
    std::span<const double> weights, base, capacity, operation_loads, amounts, scales;
    std::span<const std::int32_t> cycle_steps, cells, patterns, allowed, current;
    std::span<const std::int64_t> cycle_offsets, calendar_offsets, row_offsets, allowed_offsets;
    bool peak = false;
    int max_moves = 0;
};

// Throws std::invalid_argument unless every size, index and number is in range.
void validate(const ProblemData& data);

// Something to schedule. Its load is `scale` times one option of its pattern. `current` is today's option.
struct Machine {
    int pattern = 0;
    int current = kNoOption;
    double scale = 1;
    Options allowed;  // sorted; empty allows every option
};

// What every search sees. It never changes once built, so threads share it.
class Problem {
public:
    // Copies the data. Throws std::invalid_argument as `validate` does.
    explicit Problem(const ProblemData& data);
    // A copy in which each machine allows only these options.
    Problem with_options(std::span<const Options> options) const;
    // A copy that minimises the variance under these weights, with `extra` per cell added to both the base
    // load and the capacity. Every plan has the overload that it has here.
    Problem with_variance_of(std::span<const double> weights, std::span<const double> extra) const;

    Shape shape() const { return shape_; }
    int cells() const { return shape_.cells(); }
    int machines() const { return static_cast<int>(machines_.size()); }
    const Machine& machine(int index) const { return machines_[index]; }
    const Array<Pattern>& patterns() const { return patterns_; }
    const Pattern& pattern_of(int machine) const { return patterns_[machines_[machine].pattern]; }
    // Machines with more than one allowed option.
    const Array<int>& movable() const { return movable_; }

    // Per cell. `limit` is the capacity plus the rounding tolerance.
    const Array<double>& base() const { return base_; }
    const Array<double>& capacity() const { return capacity_; }
    const Array<double>& limit() const { return limit_; }
    // Per cell: the resource's weight / periods, and its mean load in a typical plan.
    const Array<double>& cell_weights() const { return cell_weights_; }
    const Array<double>& mean() const { return mean_; }
    // Per resource: its weight in the objective.
    const Array<double>& weights() const { return weights_; }

    // Whether the objective is the weighted sum of peaks. Otherwise it is that of variances.
    bool peak() const { return peak_; }
    // Whether any cell has a finite capacity.
    bool has_limits() const { return has_limits_; }
    // Whether a resource's total load over the horizon depends on the plan.
    bool totals_vary() const { return totals_vary_; }
    // Rotating a plan by any number of periods keeps it allowed, and keeps its score.
    bool rotation_symmetric() const { return rotation_symmetric_; }

    // The machine's allowed options, in rising order. There is at least one.
    std::span<const Option> options(int machine) const {
        const Options& allowed = machines_[machine].allowed;
        return allowed.empty() ? std::span(every_option_).first(pattern_of(machine).options())
                               : std::span(allowed);
    }
    // Whether the machine may take this option. Any int may be asked, including kNoOption.
    bool allows(int machine, int option) const {
        const Options& allowed = machines_[machine].allowed;
        if (allowed.empty()) return option >= 0 && option < pattern_of(machine).options();
        return std::ranges::binary_search(allowed, option);
    }

    // At most `max_moves` machines may leave their current option.
    int max_moves() const { return max_moves_; }
    bool moves_limited() const { return moves_limited_; }
    // 1 if the machine has a current option and this is another, else 0.
    int is_moved(int machine, int option) const {
        const int current = machines_[machine].current;
        return static_cast<int>(current != kNoOption && current != option);
    }
    // How many machines the plan takes from their current option.
    int moved_count(std::span<const Option> plan) const;

    // Updates a load for one machine's move, in O(entries of the pattern).
    void move(double* load, int machine, int from, int to) const;
    // Overwrites `load` with the base load plus that of the plan.
    void fill_load(std::span<const Option> plan, double* load) const;
    // The score of a load, which must be that of a whole plan.
    Score score_load(const double* load) const;
    // The score of a plan, from scratch. It does not check that the options are allowed.
    Score score(std::span<const Option> plan) const;
    // Estimated nanoseconds to add one of the machine's options to a load. Budgets count such estimates, not
    // the clock, so that runs repeat.
    double row_work(int machine) const {
        const Pattern& pattern = pattern_of(machine);
        return 4 + (pattern.entries() * (pattern.is_dense() ? 0.1 : 0.8));
    }
    // Estimated nanoseconds for `fill_load`.
    double fill_work() const { return fill_work_; }
    // The memory that the problem holds.
    std::int64_t bytes() const { return bytes_; }

private:
    void read_patterns(const ProblemData& data);
    void read_machines(const ProblemData& data);
    void describe();
    double objective_of(const double* load) const;

    Shape shape_;
    Array<Pattern> patterns_;
    Array<Machine> machines_;
    Array<int> movable_;
    Options every_option_;
    Array<double> weights_, base_, capacity_, limit_, cell_weights_, mean_;
    double fill_work_ = 0;
    std::int64_t bytes_ = 0;
    int max_moves_ = 0;
    bool peak_ = false;
    bool has_limits_ = false;
    bool totals_vary_ = false;
    bool moves_limited_ = false;
    bool rotation_symmetric_ = false;
};

}  // namespace pmsp
