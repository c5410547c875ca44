#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "model/array.hpp"

namespace pmsp {

// A load table is period-major, cell = period * resources + resource, so that a window into a cycle is
// one run of memory.
struct Shape {
    int resources = 0;
    int periods = 0;

    int cells() const { return resources * periods; }
};

// An amount of load in one cell.
struct Entry {
    int cell;
    double amount;
};

// A table of options, each a load per cell.
class Pattern {
public:
    // `steps` holds the cycle period-major. `unrolled` spends memory to make each window a single run.
    // `worth` weighs the resources, to tell which work is heaviest.
    static Pattern cycle(Shape shape, std::span<const double> steps, std::span<const double> worth,
                         bool unrolled);
    // A pattern with one sparse row per option. Entries of one cell add up. There must be at least one row.
    static Pattern calendar(Shape shape, std::vector<std::vector<Entry>> rows, std::span<const double> worth);

    // The number of options, which count from 0.
    int options() const { return options_; }
    bool is_cycle() const { return row_offsets_.empty(); }
    // Whether every cell is stored, including those with no load.
    bool is_dense() const { return dense_; }
    // Option s is option 0 rotated by s periods.
    bool is_rotation() const { return is_cycle() && shape_.periods % options_ == 0; }
    // Some options put more work in the horizon than others.
    bool totals_vary() const { return totals_vary_; }
    // Cells that an option touches, on average.
    int entries() const { return entries_; }

    // The period of an option's heaviest work.
    int anchor(int option) const { return is_cycle() ? before_heaviest(option) : anchors_[option]; }
    // An option whose heaviest work is in this period, or -1 if there is none.
    int option_anchored_at(int period) const;

    // The whole option as one run, or null if it is not stored that way.
    const double* window(int option) const {
        return unrolled_ ? amounts_.data() + (static_cast<std::ptrdiff_t>(option) * shape_.resources)
                         : nullptr;
    }

    // Dense patterns only: visit(first cell, amounts, count), once or twice.
    template <class Visit>
    void for_each_run(int option, Visit visit) const {
        const int offset = option * shape_.resources;
        const int first = unrolled_ ? shape_.cells() : std::min(shape_.cells(), tiled_cells_ - offset);
        visit(0, amounts_.data() + offset, first);
        if (first < shape_.cells()) visit(first, amounts_.data(), shape_.cells() - first);
    }

    // Any pattern: visit(cell, amount), at most once for each cell.
    template <class Visit>
    void for_each_entry(int option, Visit visit) const {
        if (dense_) {
            for_each_run(option, [&](int first, const double* amounts, int count) {
                for (int i = 0; i < count; ++i) visit(first + i, amounts[i]);
            });
        } else if (is_cycle()) {
            const int offset = option * shape_.resources;
            const int cells = shape_.cells();
            for (std::size_t i = 0; i < cells_.size(); ++i) {
                const int cell = cells_[i] - offset + (cells_[i] < offset ? tiled_cells_ : 0);
                if (cell < cells) visit(cell, amounts_[i]);
            }
        } else {
            for (int i = row_offsets_[option]; i < row_offsets_[option + 1]; ++i)
                visit(cells_[i], amounts_[i]);
        }
    }

    // Adds `scale` times the option's load to a table of cells.
    void add_to(double* load, int option, double scale) const;
    // The sum over cells of the option's load times the table's value.
    double dot(const double* table, int option) const;

private:
    int before_heaviest(int steps) const {
        const int position = anchors_[0] - (steps < options_ ? steps : steps % options_);
        return position < 0 ? position + options_ : position;
    }
    void compare_totals();

    Shape shape_;
    int options_ = 0;
    int entries_ = 0;
    int tiled_cells_ = 0;  // a short cycle is repeated until it covers the horizon
    bool dense_ = false;
    bool unrolled_ = false;
    bool totals_vary_ = false;
    Array<double> amounts_;
    Array<int> cells_;
    Array<int> row_offsets_;
    Array<int> anchors_;  // per option, or for a cycle its heaviest step
};

}  // namespace pmsp
