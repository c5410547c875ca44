// Compiled once per instruction set. It calls no inline library function, since the linker could then
// keep a copy with wide instructions for every caller.

#include <cstring>
#include <limits>

#include "kernels/kernels.hpp"

#ifdef __AVX512F__
#include <immintrin.h>
#endif

// NOLINTBEGIN(modernize-avoid-c-arrays): std::array is inline library code
namespace pmsp {
namespace {

#if defined(__AVX512F__)
constexpr const char* kName = "avx512";
constexpr int kRegisterBytes = 64;
#elif defined(__AVX2__)
constexpr const char* kName = "avx2";
constexpr int kRegisterBytes = 32;
#else
constexpr const char* kName = "plain";
constexpr int kRegisterBytes = 16;
#endif

constexpr double kNoSum = std::numeric_limits<double>::infinity();

double larger(double left, double right) { return left > right ? left : right; }

std::uint64_t first_bits(int count) {
    return count < kMaskBits ? (std::uint64_t{1} << count) - 1 : ~std::uint64_t{0};
}

// A fixed number of partial sums vectorises without reordering any addition.
template <class Term>
double sum_of(int count, Term term) {
    double partial[kDoubleGroup] = {};
    int i = 0;
    for (; i + kDoubleGroup <= count; i += kDoubleGroup) {
#pragma omp simd
        for (int lane = 0; lane < kDoubleGroup; ++lane) partial[lane] += term(i + lane);
    }
    double sum = ((partial[0] + partial[4]) + (partial[2] + partial[6])) +
                 ((partial[1] + partial[5]) + (partial[3] + partial[7]));
    for (; i < count; ++i) sum += term(i);
    return sum;
}

double least_sum(const double* left, const double* right, int count) {
    double least = kNoSum;
#pragma omp simd reduction(min : least)
    for (int i = 0; i < count; ++i) least = left[i] + right[i] < least ? left[i] + right[i] : least;
    return least;
}

void add(double* load, const double* row, double scale, int count) {
#pragma omp simd
    for (int i = 0; i < count; ++i) load[i] += scale * row[i];
}

double dot(const double* left, const double* right, int count) {
    return sum_of(count, [=](int i) { return left[i] * right[i]; });
}

// One register of doubles. Left to itself, the compiler keeps some of `combine`'s sums in memory.
#ifdef __GNUC__
constexpr int kLanes = kRegisterBytes / 8;
using Lanes [[gnu::vector_size(8 * kLanes)]] = double;
#else
constexpr int kLanes = 1;
using Lanes = double;
#endif

Lanes lanes_at(const double* unaligned) {
    Lanes lanes{};
    std::memcpy(&lanes, unaligned, sizeof lanes);
    return lanes;
}

void store(Lanes lanes, double* unaligned) { std::memcpy(unaligned, &lanes, sizeof lanes); }

// Keeps GCC from giving each offset from the pointer a register of its own, which it runs out of.
const double* opaque(const double* pointer) {
#ifdef __GNUC__
    asm("" : "+r"(pointer));  // NOLINT(portability-no-assembler): it emits nothing
#endif
    return pointer;
}

// A block of sums stays in registers while all the rows pass.
template <int Groups>
void combine_block(int groups, int first, double* out, const double* const* rows, const double* scales,
                   int terms) {
    if constexpr (Groups > 1) {
        if (groups < Groups) {
            combine_block<Groups - 1>(groups, first, out, rows, scales, terms);
            return;
        }
    }
    constexpr int kSize = Groups * kDoubleGroup;
    Lanes sums[kSize / kLanes] = {};
    for (int term = 0; term < terms; ++term) {
        const double* row = opaque(rows[term] + first);
        const double scale = scales[term];
#pragma GCC unroll 16
        for (int i = 0; i < kSize; i += kLanes) sums[i / kLanes] += scale * lanes_at(row + i);
    }
#pragma GCC unroll 16
    for (int i = 0; i < kSize; i += kLanes) store(sums[i / kLanes], out + first + i);
}

// The blocks are about equal, since a narrow one waits on its own additions as long as a wide one works.
void combine(double* out, const double* const* rows, const double* scales, int terms, int count) {
    constexpr int kSumRegisters = 14;
    constexpr int kMostGroups = kSumRegisters * kLanes / kDoubleGroup;
    const int groups = (count + kDoubleGroup - 1) / kDoubleGroup;
    for (int done = 0, blocks = (groups + kMostGroups - 1) / kMostGroups; blocks > 0; --blocks) {
        const int taken = (groups - done) / blocks;
        combine_block<kMostGroups>(taken, done * kDoubleGroup, out, rows, scales, terms);
        done += taken;
    }
}

double spread(const double* load, const double* mean, const double* weight, int count) {
    return sum_of(count, [=](int i) { return weight[i] * (load[i] - mean[i]) * (load[i] - mean[i]); });
}

double overload(const double* load, const double* capacity, const double* limit, int count) {
    return sum_of(count, [=](int i) {
        const double excess = load[i] - capacity[i];
        return load[i] > limit[i] ? excess : 0.0;
    });
}

double cost(const double* load, const double* row, double scale, const CellCosts& costs, int first,
            int count) {
    load += first;
    const auto level_cost = [=, weight = costs.weight + first, pivot = costs.pivot + first,
                             floor = costs.floor](int i) {
        const double deviation = larger(load[i] + (scale * row[i]) - pivot[i], floor);
        return weight[i] * deviation * deviation;
    };
    if (costs.penalty == nullptr) return sum_of(count, level_cost);
    return sum_of(count, [=, penalty = costs.penalty + first, limit = costs.limit + first](int i) {
        return level_cost(i) + (penalty[i] * larger(load[i] + (scale * row[i]) - limit[i], 0));
    });
}

#ifdef __GNUC__
constexpr int kFloatLanes = 2 * kLanes;
using FloatLanes [[gnu::vector_size(4 * kFloatLanes)]] = float;
#else
constexpr int kFloatLanes = 1;
using FloatLanes = float;
#endif

FloatLanes at(const float* unaligned) {
    FloatLanes lanes{};
    std::memcpy(&lanes, unaligned, sizeof lanes);
    return lanes;
}
void store(FloatLanes lanes, float* unaligned) { std::memcpy(unaligned, &lanes, sizeof lanes); }
FloatLanes positive_part(FloatLanes lanes) { return lanes > 0 ? lanes : FloatLanes{}; }

template <bool Floored>
FloatLanes change_of_square(FloatLanes deviation, FloatLanes amount) {
    if constexpr (!Floored) return amount * (deviation + deviation + amount);
    const FloatLanes before = positive_part(deviation);
    const FloatLanes after = positive_part(deviation + amount);
    return (after - before) * (after + before);
}

// Each distinct operation is priced once in every period. An option's cost is a sum of those, shifted.
template <bool Floored, bool Limited>
void price_rotations_as(const CellRows& rows, const RowCycle& cycle, float* costs) {
    const auto [weight, penalty, held_deviation, headroom, resources, periods, width, floored] = rows;
    const float size = cycle.size;
    const int cells = resources * width;
    alignas(64) float scratch[4 * kMostRotatedCells];
    float* deviation = scratch;
    float* room = deviation + cells;
    float* prices = room + cells;
    for (int first = 0; first < cells; first += width) {
        for (int i = first; i < first + periods; i += kFloatLanes) {
            const FloatLanes own = size * at(cycle.present + first + i);
            const FloatLanes without = at(held_deviation + i) - own;
            store(without, deviation + i);
            if constexpr (Limited) store(positive_part(at(headroom + i) - without), room + i);
        }
    }
    for (int t = 0; t < periods; t += kFloatLanes) store(FloatLanes{}, costs + t);
    const float* amounts = cycle.amounts;
    for (int operation = 0, begin = 0; operation < cycle.operations; ++operation, amounts += resources) {
        // Backwards, so that the second copy overwrites the padding of the first.
        for (int t = (periods - 1) / kFloatLanes * kFloatLanes; t >= 0; t -= kFloatLanes) {
            FloatLanes price{};
            for (int r = 0, i = t; r < resources; ++r, i += width) {
                const FloatLanes amount = (size * amounts[r]) - FloatLanes{};
                price += at(weight + i) * change_of_square<Floored>(at(deviation + i), amount);
                if constexpr (Limited) price += at(penalty + i) * positive_part(amount - at(room + i));
            }
            store(price, prices + t);
            store(price, prices + periods + t);
        }
        const int end = cycle.ends[operation];
        for (int t = 0; t < periods; t += kFloatLanes) {
            FloatLanes cost = at(costs + t);
            for (int visit = begin; visit < end; ++visit) cost += at(prices + cycle.visits[visit] + t);
            store(cost, costs + t);
        }
        begin = end;
    }
}

template <bool Floored, bool Limited>
float price_shifts_as(const CellRows& rows, const RowShift& one, const RowShift& two) {
    FloatLanes level{};
    FloatLanes overload{};
    for (int first = 0; first < rows.resources * rows.width; first += rows.width) {
        for (int i = first; i < first + rows.periods; i += kFloatLanes) {
            const FloatLanes amount = (one.size * (at(one.to + first + i) - at(one.from + first + i))) +
                                      (two.size * (at(two.to + first + i) - at(two.from + first + i)));
            level += at(rows.weight + i) * change_of_square<Floored>(at(rows.deviation + i), amount);
            if constexpr (Limited) {
                const FloatLanes room = at(rows.headroom + i) - at(rows.deviation + i);
                const FloatLanes spare = positive_part(room);
                const FloatLanes relief = room - spare;
                overload += at(rows.penalty + i) * (amount - spare > relief ? amount - spare : relief);
            }
        }
    }
    float lanes[kFloatLanes];
    store(level + overload, lanes);
    float sum = 0;
    for (const float lane : lanes) sum += lane;
    return sum;
}

void price_rotations(const CellRows& rows, const RowCycle& cycle, float* costs) {
    static constexpr decltype(&price_rotations) kForms[2][2] = {
        {price_rotations_as<false, false>, price_rotations_as<false, true>},
        {price_rotations_as<true, false>, price_rotations_as<true, true>}};
    kForms[rows.floored ? 1 : 0][rows.penalty != nullptr ? 1 : 0](rows, cycle, costs);
}

float price_shifts(const CellRows& rows, const RowShift& one, const RowShift& two) {
    static constexpr decltype(&price_shifts) kForms[2][2] = {
        {price_shifts_as<false, false>, price_shifts_as<false, true>},
        {price_shifts_as<true, false>, price_shifts_as<true, true>}};
    return kForms[rows.floored ? 1 : 0][rows.penalty != nullptr ? 1 : 0](rows, one, two);
}

void shift(float* overlaps, const float* from, const float* to, float scale, int blocks, int width,
           int row_stride) {
    for (int block = 0; block < blocks; ++block, overlaps += width, from += row_stride, to += row_stride) {
        for (int first = 0; first < width; first += kFloatGroup) {
#pragma omp simd
            for (int i = 0; i < kFloatGroup; ++i)
                overlaps[first + i] += scale * (to[first + i] - from[first + i]);
        }
    }
}

#ifdef __AVX512F__

template <int Lanes, class Test>
std::uint64_t mask_by_vector(int count, Test test) {
    std::uint64_t mask = 0;
    for (int i = 0; i < count; i += Lanes) mask |= std::uint64_t{test(i)} << i;
    return mask & first_bits(count);
}

__m512i genes_at(const std::uint16_t* plan, int first, int count) {
    return _mm512_maskz_loadu_epi16(static_cast<__mmask32>(first_bits(count - first)), plan + first);
}

std::uint64_t below(const float* overlaps, const float* row, const float* half_norms, float scale,
                    float bound, int count) {
    return mask_by_vector<16>(count, [=](int i) {
        const __m512 gap = _mm512_sub_ps(_mm512_loadu_ps(half_norms + i), _mm512_loadu_ps(row + i));
        const __m512 value = _mm512_fmadd_ps(_mm512_set1_ps(scale), gap, _mm512_loadu_ps(overlaps + i));
        return _mm512_cmp_ps_mask(value, _mm512_set1_ps(bound), _CMP_LT_OQ);
    });
}

std::uint64_t between(const float* values, float low, float high, int count) {
    return mask_by_vector<16>(count, [=](int i) {
        const __m512 value = _mm512_loadu_ps(values + i);
        const __mmask16 above = _mm512_cmp_ps_mask(value, _mm512_set1_ps(low), _CMP_GT_OQ);
        return _mm512_mask_cmp_ps_mask(above, value, _mm512_set1_ps(high), _CMP_LT_OQ);
    });
}

std::uint64_t differ(const std::uint16_t* left, const std::uint16_t* right, int count) {
    return mask_by_vector<32>(count, [=](int i) {
        return _mm512_cmpneq_epi16_mask(genes_at(left, i, count), genes_at(right, i, count));
    });
}

std::uint64_t either(const std::uint16_t* plan, std::uint16_t first, std::uint16_t second, int count) {
    return mask_by_vector<32>(count, [=](int i) {
        const __m512i gene = genes_at(plan, i, count);
        return _mm512_cmpeq_epi16_mask(gene, _mm512_set1_epi16(static_cast<short>(first))) |
               _mm512_cmpeq_epi16_mask(gene, _mm512_set1_epi16(static_cast<short>(second)));
    });
}

#else

// Each lane contributes its own bit, which vectorises where a shift by the index would not.
template <class Test>
std::uint64_t mask_of(int count, int readable, Test test) {
    static constexpr std::uint32_t kBits[kFloatGroup] = {1,   2,   4,    8,    16,   32,   64,    128,
                                                         256, 512, 1024, 2048, 4096, 8192, 16384, 32768};
    std::uint64_t mask = 0;
    int first = 0;
    for (; first + kFloatGroup <= readable; first += kFloatGroup) {
        std::uint32_t group = 0;
#pragma omp simd reduction(| : group)
        for (int i = 0; i < kFloatGroup; ++i)
            group |= kBits[i] & -static_cast<std::uint32_t>(test(first + i));
        mask |= std::uint64_t{group} << first;
    }
    for (; first < count; ++first) mask |= std::uint64_t{test(first)} << first;
    return mask & first_bits(count);
}

int padded(int count) { return (count + kFloatGroup - 1) / kFloatGroup * kFloatGroup; }

std::uint64_t below(const float* overlaps, const float* row, const float* half_norms, float scale,
                    float bound, int count) {
    return mask_of(count, padded(count),
                   [=](int i) { return overlaps[i] + (scale * (half_norms[i] - row[i])) < bound; });
}

std::uint64_t between(const float* values, float low, float high, int count) {
    return mask_of(count, padded(count), [=](int i) { return values[i] > low && values[i] < high; });
}

std::uint64_t differ(const std::uint16_t* left, const std::uint16_t* right, int count) {
    return mask_of(count, count, [=](int i) { return left[i] != right[i]; });
}

std::uint64_t either(const std::uint16_t* plan, std::uint16_t first, std::uint16_t second, int count) {
    return mask_of(count, count, [=](int i) { return plan[i] == first || plan[i] == second; });
}

#endif

}  // namespace

const Kernels PMSP_KERNELS = {.name = kName,
                              .add = add,
                              .dot = dot,
                              .least_sum = least_sum,
                              .combine = combine,
                              .spread = spread,
                              .overload = overload,
                              .cost = cost,
                              .price_rotations = price_rotations,
                              .price_shifts = price_shifts,
                              .shift = shift,
                              .below = below,
                              .between = between,
                              .differ = differ,
                              .either = either};

}  // namespace pmsp
// NOLINTEND(modernize-avoid-c-arrays)
