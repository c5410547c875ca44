#pragma once

#include <algorithm>
#include <span>
#include <vector>

// The bound behind both exact searches. Work comes in lumps that cannot be split, so the fullest periods
// must take at least certain sums; beyond that it is poured like water, which can only lower the variance.
namespace pmsp {

// Lumps beyond this many per period add next to nothing to `forced_sums`.
inline constexpr int kLumpsPerPeriod = 4;

// Entry k: the least that the k + 1 fullest periods can hold. `lumps` are sorted, largest first.
std::vector<double> forced_sums(std::span<const double> lumps, int periods);

// Spreads divisible work over periods as evenly as the forced sums allow. It keeps scratch space between
// calls.
class WaterFiller {
public:
    explicit WaterFiller(int periods) : levels_(periods), widths_(periods) {}

    // Adds `total` to `heights` (lowest first) for the least sum of squares, the first k + 1 taking at least
    // forced[k]. Returns the new levels of those that take any.
    std::span<const double> fill(std::span<const double> heights, std::span<const double> forced,
                                 double total) {
        const int filled = filled_count(heights, forced, total);
        // Pool adjacent violators: levels never rise from one block to the next.
        int blocks = 0;
        double given = 0;
        for (int k = 0; k < filled; ++k) {
            const double due = k + 1 == filled ? total : forced[k];
            double sum = heights[k] + due - given;
            int width = 1;
            given = due;
            while (blocks > 0 && levels_[blocks - 1] * width < sum * widths_[blocks - 1]) {
                sum += levels_[--blocks];
                width += widths_[blocks];
            }
            levels_[blocks] = sum;
            widths_[blocks++] = width;
        }
        for (int k = filled; blocks-- > 0;) {
            const double level = levels_[blocks] / widths_[blocks];
            for (int left = widths_[blocks]; left > 0; --left) levels_[--k] = level;
        }
        return std::span(levels_).first(filled);
    }

private:
    // The fewest periods that take everything without the last of them rising above the next.
    static int filled_count(std::span<const double> heights, std::span<const double> forced, double total) {
        const auto enough = [&](int count) {
            double room = 0;
            for (int k = count - 1; k >= 0; --k) {
                if (forced[k] + room >= total) return true;
                room += heights[count] - heights[k];
            }
            return room >= total;
        };
        int low = 1;
        auto high = static_cast<int>(heights.size());
        for (int count = high - 1; low < high; count = (low + high) / 2) {
            if (enough(count)) {
                high = count;
            } else {
                low = count + 1;
            }
        }
        return high;
    }

    std::vector<double> levels_;
    std::vector<int> widths_;
};

// The least sum of squares when `lumps` (largest first) are shared among empty periods.
double least_squares(std::span<const double> lumps, int periods);

}  // namespace pmsp
