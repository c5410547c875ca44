// The engine indexes without checks, so everything that it is given passes through here first.

#include <algorithm>
#include <functional>
#include <stdexcept>
#include <string>

#include "model/problem.hpp"

namespace pmsp {
namespace {

constexpr double kLargest = 1e30;
constexpr std::int64_t kMostCells = 1U << 27U;
constexpr std::int64_t kMostOptions = std::numeric_limits<Option>::max();

void require(bool holds, const char* what) {
    if (!holds) throw std::invalid_argument(std::string("invalid problem: ") + what);
}

template <class T>
bool all_within(std::span<const T> values, double low, double high) {
    return std::ranges::all_of(values, [&](T value) { return value >= low && value <= high; });
}

// Offsets that cut `total` items into runs of `shortest` to `longest`.
bool cuts(std::span<const std::int64_t> offsets, std::size_t total, std::int64_t shortest,
          std::int64_t longest) {
    const auto end = static_cast<std::int64_t>(total);
    const auto misfit = [&](std::int64_t from, std::int64_t to) {
        return to < from + shortest || to > end || to - from > longest;
    };
    return !offsets.empty() && offsets.front() == 0 && offsets.back() == end && end <= kMostCells &&
           std::ranges::adjacent_find(offsets, misfit) == offsets.end();
}

void validate_machines(const ProblemData& data) {
    const std::size_t machines = data.patterns.size();
    const std::size_t cycles = data.cycle_offsets.size() - 1;
    const std::size_t patterns = cycles + data.calendar_offsets.size() - 1;
    require(machines > 0 && data.scales.size() == machines && data.current.size() == machines &&
                data.allowed_offsets.size() == machines + 1,
            "sizes of the machine arrays");
    require(all_within(data.patterns, 0, static_cast<double>(patterns) - 1), "patterns");
    require(all_within(data.scales, 0, kLargest), "scales");
    require(cuts(data.allowed_offsets, data.allowed.size(), 0, kMostOptions), "allowed_offsets");
    int forced = 0;
    for (std::size_t machine = 0; machine < machines; ++machine) {
        const auto pattern = static_cast<std::size_t>(data.patterns[machine]);
        const auto bounds = pattern < cycles ? data.cycle_offsets.subspan(pattern)
                                             : data.calendar_offsets.subspan(pattern - cycles);
        const auto last = static_cast<double>(bounds[1] - bounds[0] - 1);
        const auto allowed =
            data.allowed.first(data.allowed_offsets[machine + 1]).subspan(data.allowed_offsets[machine]);
        const int current = data.current[machine];
        require(all_within(allowed, 0, last) &&
                    std::ranges::adjacent_find(allowed, std::greater_equal{}) == allowed.end(),
                "allowed");
        require(current >= kNoOption && current <= last, "current");
        forced += static_cast<int>(current != kNoOption && !allowed.empty() &&
                                   !std::ranges::binary_search(allowed, current));
    }
    require(data.max_moves >= forced, "max_moves");
}

}  // namespace

void validate(const ProblemData& data) {
    const auto [resources, periods] = data.shape;
    const std::int64_t cells = std::int64_t{resources} * periods;
    require(resources > 0 && periods > 0 && cells <= kMostCells, "shape");
    require(count_of(data.weights) == resources && all_within(data.weights, 0, kLargest), "weights");
    require(count_of(data.base) == cells && all_within(data.base, 0, kLargest), "base");
    require(count_of(data.capacity) == cells && all_within(data.capacity, 0, kInfinity), "capacity");

    const int operations = count_of(data.operation_loads) / resources;
    require(data.operation_loads.size() % resources == 0 && all_within(data.operation_loads, 0, kLargest),
            "operation_loads");
    require(all_within(data.cycle_steps, 0, operations - 1), "cycle_steps");
    require(
        cuts(data.cycle_offsets, data.cycle_steps.size(), 1, std::min(kMostOptions, kMostCells / resources)),
        "cycle_offsets");

    require(data.amounts.size() == data.cells.size() && all_within(data.amounts, 0, kLargest), "amounts");
    require(all_within(data.cells, 0, static_cast<double>(cells - 1)), "cells");
    require(cuts(data.row_offsets, data.cells.size(), 0, kMostCells), "row_offsets");
    require(cuts(data.calendar_offsets, data.row_offsets.size() - 1, 1, kMostOptions), "calendar_offsets");
    validate_machines(data);
}

}  // namespace pmsp
