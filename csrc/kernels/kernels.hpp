#pragma once

#include <cstdint>

namespace pmsp {

// Float arrays are padded to a multiple of this, and `combine` reads and writes whole groups of doubles.
inline constexpr int kFloatGroup = 16;
inline constexpr int kDoubleGroup = 8;
inline constexpr int kMaskBits = 64;

// A cell costs weight * max(load - pivot, floor)^2 + penalty * max(load - limit, 0).
struct CellCosts {
    const double* weight;
    const double* pivot;
    const double* penalty;  // null when there are no limits
    const double* limit;
    double floor;
};

// The same costs and a plan's load in floats, with a row of `width` cells per resource. Padding costs
// nothing.
struct CellRows {
    const float* weight = nullptr;
    const float* penalty = nullptr;    // null when there are no limits
    const float* deviation = nullptr;  // load - pivot
    const float* headroom = nullptr;   // limit - pivot
    int resources = 0;
    int periods = 0;
    int width = 0;
    bool floored = false;  // the floor is 0, and else there is none
};
inline constexpr int kMostRotatedCells = 4096;

// A machine's load at two options. A machine's rows lie twice the width apart.
struct RowShift {
    const float* from;
    const float* to;
    float size;
};

// A machine's cycle, as its distinct operations and the cells at which option 0 does each.
struct RowCycle {
    const float* present;
    float size;
    int operations;
    const float* amounts;  // per operation and resource
    const int* ends;       // per operation, into `visits`
    const int* visits;
};

// The vector loops. A mask has bit i set where element i passes, for up to 64 elements.
struct Kernels {
    const char* name;

    // load += scale * row
    void (*add)(double* load, const double* row, double scale, int count);
    // sum of left * right
    double (*dot)(const double* left, const double* right, int count);
    // The least of left[i] + right[i], or infinity if count is 0.
    double (*least_sum)(const double* left, const double* right, int count);
    // out = sum of scales[j] * rows[j]
    void (*combine)(double* out, const double* const* rows, const double* scales, int terms, int count);
    // sum of weight * (load - mean)^2
    double (*spread)(const double* load, const double* mean, const double* weight, int count);
    // sum of load - capacity, where load > limit
    double (*overload)(const double* load, const double* capacity, const double* limit, int count);
    // The cost of cells first..first+count-1 under load + scale * row, where row[0] is cell `first`.
    double (*cost)(const double* load, const double* row, double scale, const CellCosts& costs, int first,
                   int count);
    // What each option would cost, were the machine first taken out. Option s does a visit s cells later.
    void (*price_rotations)(const CellRows& rows, const RowCycle& cycle, float* costs);
    // The change of cost if both machines shift.
    float (*price_shifts)(const CellRows& rows, const RowShift& one, const RowShift& two);

    // For each block: overlaps += scale * (to - from). Blocks lie `width` and `row_stride` apart.
    void (*shift)(float* overlaps, const float* from, const float* to, float scale, int blocks, int width,
                  int row_stride);
    // overlaps + scale * (half_norms - row) < bound
    std::uint64_t (*below)(const float* overlaps, const float* row, const float* half_norms, float scale,
                           float bound, int count);
    // low < values < high
    std::uint64_t (*between)(const float* values, float low, float high, int count);
    // left != right
    std::uint64_t (*differ)(const std::uint16_t* left, const std::uint16_t* right, int count);
    // plan == first or plan == second
    std::uint64_t (*either)(const std::uint16_t* plan, std::uint16_t first, std::uint16_t second, int count);
};

extern const Kernels plain_kernels;
extern const Kernels avx2_kernels;
extern const Kernels avx512_kernels;

}  // namespace pmsp
