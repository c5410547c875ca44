#include <memory>
#include <stdexcept>

#include "bindings/bindings.hpp"

namespace py = pybind11;
using py::literals::operator""_a;

namespace pmsp {
namespace {

using Offsets = Numbers<std::int64_t>;

std::unique_ptr<Problem> make_problem(const Floats& weights, const Floats& base, const Floats& capacity,
                                      const Floats& operation_loads, const Ints& cycle_steps,
                                      const Offsets& cycle_offsets, const Offsets& calendar_offsets,
                                      const Offsets& row_offsets, const Ints& cells, const Floats& amounts,
                                      const Ints& patterns, const Floats& scales, const Ints& allowed,
                                      const Offsets& allowed_offsets, const Ints& current, bool peak,
                                      int max_moves) {
    if (base.ndim() != 2) throw std::invalid_argument("invalid problem: base must be (resources, periods)");
    return std::make_unique<Problem>(ProblemData{
        .shape = {.resources = static_cast<int>(base.shape(0)), .periods = static_cast<int>(base.shape(1))},
        .weights = span_of(weights),
        .base = span_of(base),
        .capacity = span_of(capacity),
        .operation_loads = span_of(operation_loads),
        .amounts = span_of(amounts),
        .scales = span_of(scales),
        .cycle_steps = span_of(cycle_steps),
        .cells = span_of(cells),
        .patterns = span_of(patterns),
        .allowed = span_of(allowed),
        .current = span_of(current),
        .cycle_offsets = span_of(cycle_offsets),
        .calendar_offsets = span_of(calendar_offsets),
        .row_offsets = span_of(row_offsets),
        .allowed_offsets = span_of(allowed_offsets),
        .peak = peak,
        .max_moves = max_moves});
}

}  // namespace

Options plan_of(const Problem& problem, const Ints& options) {
    const auto given = span_of(options);
    if (count_of(given) != problem.machines()) throw std::invalid_argument("expected one option per machine");
    for (int machine = 0; machine < problem.machines(); ++machine) {
        if (given[machine] < 0 || given[machine] >= problem.pattern_of(machine).options()) {
            throw std::invalid_argument("an option is out of range");
        }
    }
    return {given.begin(), given.end()};
}

Ints options_of(std::span<const Option> plan) {
    Ints options(count_of(plan));
    std::ranges::copy(plan, options.mutable_data());
    return options;
}

void bind_problem(py::module_& module) {
    py::class_<Problem>(module, "Problem")
        .def(py::init(&make_problem), py::kw_only(), "weights"_a, "base"_a, "capacity"_a, "operation_loads"_a,
             "cycle_steps"_a, "cycle_offsets"_a, "calendar_offsets"_a, "row_offsets"_a, "cells"_a,
             "amounts"_a, "patterns"_a, "scales"_a, "allowed"_a, "allowed_offsets"_a, "current"_a, "peak"_a,
             "max_moves"_a)
        .def("score", [](const Problem& problem, const Ints& options) {
            const Score score = problem.score(plan_of(problem, options));
            return std::pair(score.overload, score.objective);
        });
}

}  // namespace pmsp
