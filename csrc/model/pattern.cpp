#include "model/pattern.hpp"

#include <cmath>

#include "kernels/dispatch.hpp"

namespace pmsp {
namespace {

// A vector loop handles about this many cells in the time of one scattered entry.
constexpr int kDenseAdvantage = 8;

}  // namespace

Pattern Pattern::cycle(Shape shape, std::span<const double> steps, std::span<const double> worth,
                       bool unrolled) {
    Pattern pattern;
    const int length = count_of(steps);
    pattern.shape_ = shape;
    pattern.options_ = length / shape.resources;
    pattern.tiled_cells_ = round_up(shape.cells(), length);

    std::vector<double> heaviness(pattern.options_);
    for (int i = 0; i < length; ++i) heaviness[i / shape.resources] += worth[i % shape.resources] * steps[i];
    pattern.anchors_.push_back(static_cast<int>(std::ranges::max_element(heaviness) - heaviness.begin()));

    const auto busy = std::ranges::count_if(steps, [](double amount) { return amount != 0; });
    const auto entries = static_cast<int>(busy * (pattern.tiled_cells_ / length));
    // Without room to unroll, take the form that is smaller.
    pattern.dense_ = entries * (unrolled ? kDenseAdvantage : 2) >= shape.cells();
    pattern.entries_ = pattern.dense_ ? shape.cells() : entries;
    pattern.unrolled_ = pattern.dense_ && unrolled;
    if (pattern.dense_) {
        pattern.amounts_.resize(unrolled ? length + shape.cells() + kDoubleGroup : pattern.tiled_cells_);
        for (int first = 0; first < count_of(pattern.amounts_); first += length) {
            const int count = std::min(length, count_of(pattern.amounts_) - first);
            std::copy_n(steps.begin(), count, pattern.amounts_.begin() + first);
        }
    } else {
        pattern.cells_.reserve(entries);
        pattern.amounts_.reserve(entries);
        for (int cell = 0; cell < pattern.tiled_cells_; ++cell) {
            if (steps[cell % length] == 0) continue;
            pattern.cells_.push_back(cell);
            pattern.amounts_.push_back(steps[cell % length]);
        }
    }
    // The next option loses the first step of the window and gains the one after its end.
    for (int i = 0; i < length && !pattern.is_rotation(); ++i) {
        pattern.totals_vary_ |= steps[i] != steps[(i + shape.cells()) % length];
    }
    return pattern;
}

Pattern Pattern::calendar(Shape shape, std::vector<std::vector<Entry>> rows, std::span<const double> worth) {
    Pattern pattern;
    pattern.shape_ = shape;
    pattern.options_ = count_of(rows);
    std::size_t entries = 0;
    for (const auto& row : rows) entries += row.size();
    pattern.cells_.reserve(entries);
    pattern.amounts_.reserve(entries);
    pattern.row_offsets_.push_back(0);
    for (auto& row : rows) {
        std::ranges::stable_sort(row, {}, &Entry::cell);
        int anchor = 0;
        double heaviest = 0;
        double in_period = 0;
        int previous = -shape.resources;
        for (const auto& [cell, amount] : row) {
            if (amount == 0) continue;
            if (cell == previous) {
                pattern.amounts_.back() += amount;
            } else {
                pattern.cells_.push_back(cell);
                pattern.amounts_.push_back(amount);
            }
            if (cell / shape.resources != previous / shape.resources) in_period = 0;
            in_period += worth[cell % shape.resources] * amount;
            if (in_period > heaviest) {
                heaviest = in_period;
                anchor = cell / shape.resources;
            }
            previous = cell;
        }
        pattern.anchors_.push_back(anchor);
        pattern.row_offsets_.push_back(count_of(pattern.cells_));
    }
    pattern.entries_ = count_of(pattern.cells_) / pattern.options_;
    pattern.compare_totals();
    return pattern;
}

void Pattern::compare_totals() {
    std::vector<double> first;
    for (int option = 0; option < options_; ++option) {
        std::vector<double> totals(shape_.resources);
        for_each_entry(option, [&](int cell, double amount) { totals[cell % shape_.resources] += amount; });
        if (option == 0) first = totals;
        for (int r = 0; r < shape_.resources; ++r)
            totals_vary_ |= std::abs(totals[r] - first[r]) > 1e-13 * first[r];
    }
}

int Pattern::option_anchored_at(int period) const {
    if (is_cycle()) return before_heaviest(period);
    const auto found = std::ranges::find(anchors_, period);
    return found == anchors_.end() ? -1 : static_cast<int>(found - anchors_.begin());
}

void Pattern::add_to(double* load, int option, double scale) const {
    if (dense_) {
        for_each_run(option, [&](int first, const double* amounts, int count) {
            kernels().add(load + first, amounts, scale, count);
        });
    } else {
        for_each_entry(option, [&](int cell, double amount) { load[cell] += scale * amount; });
    }
}

double Pattern::dot(const double* table, int option) const {
    double sum = 0;
    if (dense_) {
        for_each_run(option, [&](int first, const double* amounts, int count) {
            sum += kernels().dot(table + first, amounts, count);
        });
    } else {
        for_each_entry(option, [&](int cell, double amount) { sum += table[cell] * amount; });
    }
    return sum;
}

}  // namespace pmsp
