#pragma once

#include "kernels/dispatch.hpp"
#include "model/metric.hpp"

namespace pmsp {

// The covariance of every option with every other, which makes a move's change of variance O(1).
// Entries are floats in units where each pattern, and the largest machine, has variance about 1.
class GramTable {
public:
    // What a state needs to know about one machine, in one cache line.
    struct Item {
        double size;       // its scale, in the table's units
        const float* row;  // its option 0 against all options
        int column;        // where its pattern lies within a row
        int segment;       // where its pattern lies within a state's overlaps
        int options;
        int allowed;  // where its mask of allowed options begins, or -1
    };

    // The work of building the table, or infinity if it would be too large to pay off.
    static double build_work(const Problem& problem);

    // Builds the table for the variance. The problem must outlive it, and `build_work` must be finite.
    explicit GramTable(const Problem& problem);
    GramTable(const GramTable&) = delete;
    GramTable& operator=(const GramTable&) = delete;

    // Rebuilds the table under another quadratic form. Every state on it must then be reset.
    void set_metric(Metric metric);

    const Problem& problem() const { return *problem_; }
    const Item& item(int machine) const { return items_[machine]; }
    // The covariances of one of the item's options with the options of all patterns.
    const float* row(const Item& item, int option) const { return item.row + (option * option_step_); }
    // Half the variance of each of the item's options.
    const float* half_norms(const Item& item) const { return half_norms_.data() + item.segment; }
    // The mask of allowed options from 64 * word on. Only for an item whose `allowed` is not -1.
    std::uint64_t allowed(const Item& item, int word) const { return allowed_[item.allowed + word]; }
    // The length of a state's array of overlaps.
    int width() const { return count_of(half_norms_); }
    // The variance that an energy of 1 stands for.
    double unit() const { return largest_ * largest_; }

    // overlaps += size * (row `to` - row `from`)
    void shift(float* overlaps, const Item& item, int from, int to, double size) const {
        kernels_->shift(overlaps, row(item, from), row(item, to), static_cast<float>(size), blocks_,
                        block_width_, block_stride_);
    }
    // Estimated nanoseconds for one `shift`.
    int shift_work() const { return 12 + (width() / 10); }

    // The energy of a load. Unless `overlaps` is null, it fills in the covariance with every option.
    double project(Array<double> load, float* overlaps) const;
    // Estimated nanoseconds for one `project`.
    double project_work() const { return project_work_ + metric_.work(problem_->cells()); }

private:
    void lay_out();
    void describe_machines();
    void correlate(const double* weighted, double unit, float* overlaps) const;
    double factor(double unit, std::size_t pattern) const;
    void overlaps_of(const double* weighted, double unit, float* overlaps) const;

    const Problem* problem_;
    const Kernels* kernels_ = &kernels();
    bool rotations_;  // then an entry depends only on the difference of two options
    std::ptrdiff_t option_step_ = 0;
    int blocks_ = 1;
    int block_width_ = 0;
    int block_stride_ = 0;
    double largest_ = 0;
    double project_work_ = 0;
    Metric metric_;
    Array<double> norms_;
    // Rotations only: each pattern's option 0, as amounts and their places in `correlate`'s table.
    Array<Array<double>> amounts_;
    Array<Array<int>> places_;
    Array<int> segments_;
    Array<std::ptrdiff_t> first_rows_;
    Array<float> table_, half_norms_;
    Array<Item> items_;
    Array<std::uint64_t> allowed_;
};

}  // namespace pmsp
