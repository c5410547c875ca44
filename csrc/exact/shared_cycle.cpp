#include "exact/shared_cycle.hpp"

#include <cmath>
#include <numeric>
#include <stdexcept>

#include "exact/water_filling.hpp"

// With x the scales still to place, the objective is that of the placed machines + 2 pull.x + x'Rx. R splits
// into C + flat J + stiffness I + N, with C semidefinite and N >= 0. Drop N, and replace x'Cx by its tangent
// at any point: what is left is a water-filling problem. A few steps then move the point to raise the bound.
namespace pmsp {
namespace {

constexpr int kTangentSteps = 6;

// A circulant's row written out twice, so that any rotation of it is one run.
class Circulant {
public:
    Circulant() = default;
    explicit Circulant(const std::vector<double>& row) : size_(count_of(row)), twice_(row) {
        twice_.insert(twice_.end(), row.begin(), row.end());
    }

    void add_column(std::vector<double>& sum, int column, double scale) const {
        const double* values = twice_.data() + (size_ - column);
        double* out = sum.data();
#pragma omp simd
        for (int s = 0; s < size_; ++s) out[s] += scale * values[s];
    }

private:
    int size_ = 0;
    std::vector<double> twice_;
};

class SharedCycleSearch {
public:
    SharedCycleSearch(const SharedCycle& cycle, std::vector<int> initial, double target, std::int64_t nodes,
                      Control& control)
        : cycle_(&cycle),
          options_(count_of(cycle.covariance)),
          covariance_(cycle.covariance),
          target_(target),
          budget_(control, nodes, options_),
          filler_(options_),
          plan_(initial.size()),
          best_plan_(std::move(initial)) {
        for (auto* table : {&prices_, &point_, &tangent_, &step_, &bent_, &heights_}) table->resize(options_);
        lowest_.resize(options_);
        for (int depth = 0; depth < count_of(cycle.scales); ++depth) levels_.push_back(level_at(depth));
        const auto [low, high] = std::ranges::minmax(std::span(cycle.covariance).subspan(1));
        interchangeable_ = high - low <= kRounding * cycle.covariance[0];
        const double total = levels_[0].total;
        noise_ = kRounding * total * total * cycle.covariance[0] / options_;
    }

    Proof run() {
        std::vector<double> pull(options_);
        double objective = 0;
        for (int depth = 0; depth < count_of(levels_); ++depth) {
            objective += cost_of(depth, pull[best_plan_[depth]]);
            covariance_.add_column(pull, best_plan_[depth], cycle_->scales[depth]);
        }
        keep(objective);
        branch(0, 0, 0, true);
        return {.options = best_plan_, .nodes = budget_.nodes(), .complete = !budget_.spent()};
    }

private:
    static constexpr double kRounding = 1e-14;

    struct Level {
        Circulant convex;
        bool curved = false;
        double total = 0;
        double constant = 0;  // flat * total^2
        double stiffness = 0;
        std::vector<double> forced;  // one for each option that can be in use
        std::vector<double> pull;    // R z for the machines before this one
        std::vector<int> children;
    };

    Level level_at(int depth) const {
        const auto& covariance = cycle_->covariance;
        const auto& convex = cycle_->convex[depth];
        const auto scales = std::span(cycle_->scales).subspan(depth);
        // A flat part just below the diagonal keeps the stiffness positive.
        double flat = covariance[0] - convex[0] - (1e-4 * covariance[0]);
        for (int d = 1; d < options_; ++d) flat = std::min(flat, covariance[d] - convex[d]);
        Level level;
        level.convex = Circulant(convex);
        level.curved = convex[0] > 1e-9 * covariance[0];
        level.total = std::accumulate(scales.begin(), scales.end(), 0.0);
        level.constant = flat * level.total * level.total;
        level.stiffness = covariance[0] - convex[0] - flat;
        level.forced = forced_sums(scales, options_);
        level.forced.resize(std::min(options_, count_of(scales)));
        level.pull.resize(options_);
        return level;
    }

    double cost_of(int depth, double pull) const {
        const double scale = cycle_->scales[depth];
        return scale * ((2 * pull) + (scale * cycle_->covariance[0]));
    }

    void keep(double objective) {
        best_ = objective;
        cutoff_ = objective <= target_ ? -kInfinity : (objective * (1 - kProofTolerance)) - noise_;
    }

    // The `count` lowest prices, in order, into lowest_ and heights_.
    void select_lowest(const std::vector<double>& prices, int count) {
        int held = 0;
        for (int s = 0; s < options_; ++s) {
            const double price = prices[s];
            if (held == count && price >= heights_[count - 1]) continue;
            int k = held < count ? held++ : count - 1;
            for (; k > 0 && heights_[k - 1] > price; --k) {
                heights_[k] = heights_[k - 1];
                lowest_[k] = lowest_[k - 1];
            }
            heights_[k] = price;
            lowest_[k] = s;
        }
    }

    // The least 2 prices.x + stiffness |x|^2. Leaves x in heights_, at the options lowest_, and counts them.
    std::pair<double, int> fill(const Level& level, const std::vector<double>& prices) {
        const int count = count_of(level.forced);
        select_lowest(prices, count);
        const double softness = 1 / level.stiffness;
        for (int k = 0; k < count; ++k) heights_[k] *= softness;
        const auto levels = filler_.fill(std::span(heights_).first(count), level.forced, level.total);
        double value = 0;
        for (int k = 0; k < count_of(levels); ++k) {
            const double amount = levels[k] - heights_[k];
            value += amount * (levels[k] + heights_[k]);
            heights_[k] = amount;
        }
        return {value * level.stiffness, count_of(levels)};
    }

    // Whether the machines from this level on must add at least `room`.
    bool exceeds(const Level& level, double room) {
        room -= level.constant;
        auto [bound, used] = fill(level, level.pull);
        if (bound >= room || !level.curved) return bound >= room;
        std::ranges::fill(point_, 0);
        std::ranges::fill(tangent_, 0);
        for (int round = 0; round < kTangentSteps; ++round) {
            for (int s = 0; s < options_; ++s) {
                step_[s] = -point_[s];
                bent_[s] = -tangent_[s];
            }
            for (int k = 0; k < used; ++k) {
                step_[lowest_[k]] += heights_[k];
                level.convex.add_column(bent_, lowest_[k], heights_[k]);
            }
            const double gap = dot(step_, bent_);
            // The relaxation has a point below the cutoff, so no tangent can reach it.
            if (bound + gap < room || gap <= 0) return false;
            const double length = gap / (gap + (dot(bent_, bent_) / level.stiffness));
            for (int s = 0; s < options_; ++s) {
                point_[s] += length * step_[s];
                tangent_[s] += length * bent_[s];
                prices_[s] = level.pull[s] + tangent_[s];
            }
            std::tie(bound, used) = fill(level, prices_);
            bound -= dot(point_, tangent_);
            if (bound >= room) return true;
        }
        return false;
    }

    double dot(const std::vector<double>& first, const std::vector<double>& second) const {
        double sum = 0;
#pragma omp simd reduction(+ : sum)
        for (int s = 0; s < options_; ++s) sum += first[s] * second[s];
        return sum;
    }

    // Of plans that differ by a rotation, a reflection, an exchange of equal machines or (where all are
    // interchangeable) of options, only the first in dictionary order is tried.
    void list_children(int depth, int options_used, bool mirrored) {
        Level& level = levels_[depth];
        const bool twin = depth > 0 && cycle_->scales[depth] == cycle_->scales[depth - 1];
        int last = mirrored ? options_ / 2 : options_ - 1;
        if (depth == 0 || interchangeable_) last = std::min(options_used, options_ - 1);
        level.children.clear();
        for (int s = twin ? plan_[depth - 1] : 0; s <= last; ++s) level.children.push_back(s);
    }

    // `mirrored`: the machines placed so far look the same in a mirror.
    // NOLINTNEXTLINE(misc-no-recursion): at most kMostBranchedMachines deep
    void branch(int depth, double objective, int options_used, bool mirrored) {
        const Level& level = levels_[depth];
        if (depth + 1 == count_of(levels_)) {
            const auto lowest = std::ranges::min_element(level.pull);
            if (objective + cost_of(depth, *lowest) >= cutoff_) return;
            plan_[depth] = static_cast<int>(lowest - level.pull.begin());
            best_plan_ = plan_;
            keep(objective + cost_of(depth, *lowest));
            return;
        }
        list_children(depth, options_used, mirrored);
        std::ranges::sort(levels_[depth].children, {}, [&](int s) { return std::pair(level.pull[s], s); });
        Level& next = levels_[depth + 1];
        for (const int option : level.children) {
            if (!budget_.spend({.overload = 0, .objective = best_})) return;
            const double placed = objective + cost_of(depth, level.pull[option]);
            next.pull = level.pull;
            covariance_.add_column(next.pull, option, cycle_->scales[depth]);
            if (depth + 2 < count_of(levels_) && exceeds(next, cutoff_ - placed)) continue;
            plan_[depth] = option;
            branch(depth + 1, placed, std::max(options_used, option + 1),
                   mirrored && (2 * option) % options_ == 0);
        }
    }

    const SharedCycle* cycle_;
    int options_;
    Circulant covariance_;
    double target_;
    NodeBudget budget_;
    WaterFiller filler_;
    std::vector<Level> levels_;
    std::vector<int> plan_, best_plan_, lowest_;
    std::vector<double> prices_, point_, tangent_, step_, bent_, heights_;
    double best_ = kInfinity;
    double cutoff_ = kInfinity;
    double noise_ = 0;
    bool interchangeable_ = false;
};

void validate(const SharedCycle& cycle, const std::vector<int>& initial) {
    const int options = count_of(cycle.covariance);
    const auto sound = [](const std::vector<double>& values) {
        return std::ranges::all_of(values, [](double value) { return std::abs(value) < 1e100; });
    };
    const bool valid =
        options > 1 && sound(cycle.covariance) && cycle.covariance[0] > 0 && !initial.empty() &&
        count_of(initial) <= kMostBranchedMachines && cycle.scales.size() == initial.size() &&
        sound(cycle.scales) && std::ranges::is_sorted(cycle.scales, std::greater()) &&
        cycle.scales.back() >= 0 && cycle.convex.size() == initial.size() &&
        std::ranges::all_of(cycle.convex,
                            [&](const auto& row) { return count_of(row) == options && sound(row); }) &&
        std::ranges::all_of(initial, [&](int option) { return option >= 0 && option < options; });
    if (!valid) throw std::invalid_argument("the cycle's sizes or numbers are out of range");
}

}  // namespace

Proof search_shared_cycle(const SharedCycle& cycle, std::vector<int> initial, double target,
                          std::int64_t nodes, Control& control) {
    validate(cycle, initial);
    return SharedCycleSearch(cycle, std::move(initial), target, nodes, control).run();
}

}  // namespace pmsp
