#include <array>
#include <stdexcept>

#include "bindings/bindings.hpp"
#include "exact/pricing.hpp"
#include "exact/relaxation.hpp"
#include "exact/remaining_work.hpp"
#include "exact/shared_cycle.hpp"
#include "exact/tree.hpp"

namespace py = pybind11;
using py::literals::operator""_a;

namespace pmsp {
namespace {

using Searched = std::tuple<Ints, std::int64_t, bool>;

// Python's tables are (resources, periods), and the engine's are period-major.
Floats table_of(Shape shape, const std::vector<double>& cells) {
    Floats table({shape.resources, shape.periods});
    for (int cell = 0; cell < shape.cells(); ++cell) {
        table.mutable_at(cell % shape.resources, cell / shape.resources) = cells.empty() ? 0 : cells[cell];
    }
    return table;
}

std::vector<double> cells_of(Shape shape, const Floats& table) {
    if (table.ndim() != 2 || table.shape(0) != shape.resources || table.shape(1) != shape.periods) {
        throw std::invalid_argument("expected a table of (resources, periods)");
    }
    std::vector<double> cells(shape.cells());
    for (int cell = 0; cell < shape.cells(); ++cell)
        cells[cell] = table.at(cell % shape.resources, cell / shape.resources);
    return cells;
}

void require_finite(std::span<const double> values) {
    if (!std::ranges::all_of(values, [](double value) { return value >= 0 && value < kInfinity; })) {
        throw std::invalid_argument("expected finite numbers from 0 up");
    }
}

// Runs work(control) without the GIL.
template <class Work>
auto controlled(std::optional<double> seconds, const py::function& report, Work work) {
    Reporter reporter(report);
    Control control(seconds, reporter.callback());
    auto result = [&] {
        const py::gil_scoped_release release;
        return work(control);
    }();
    reporter.raise_failure();
    return result;
}

Searched searched(const Proof& proof) {
    return {Ints(count_of(proof.options), proof.options.data()), proof.nodes, proof.complete};
}

Searched run_tree(const Problem& problem, const Ints& initial, double target, bool feasible_only,
                  std::int64_t nodes, std::optional<double> seconds, const py::function& report) {
    const Options plan = plan_of(problem, initial);
    const TreeGoal goal{.target = target, .feasible_only = feasible_only, .nodes = nodes};
    return searched(controlled(seconds, report,
                               [&](Control& control) { return search_tree(problem, plan, goal, control); }));
}

Searched run_shared_cycle(std::vector<double> covariance, std::vector<double> scales,
                          std::vector<std::vector<double>> convex, const std::vector<int>& initial,
                          double target, std::int64_t nodes, std::optional<double> seconds,
                          const py::function& report) {
    const SharedCycle cycle{
        .covariance = std::move(covariance), .scales = std::move(scales), .convex = std::move(convex)};
    return searched(controlled(seconds, report, [&](Control& control) {
        return search_shared_cycle(cycle, initial, target, nodes, control);
    }));
}

std::pair<double, Floats> run_relaxation(const Problem& problem, bool limits_only, double known,
                                         std::optional<double> work, std::optional<double> seconds,
                                         const py::function& report) {
    require_finite(std::array{work.value_or(0)});
    const Relaxed relaxed = controlled(
        seconds, report, [&](Control& control) { return relax(problem, limits_only, known, work, control); });
    return {relaxed.bound, table_of(problem.shape(), relaxed.prices)};
}

Floats priced_loads_of(const Problem& problem, const Floats& table, const std::optional<Ints>& options) {
    const std::vector<double> prices = cells_of(problem.shape(), table);
    require_finite(prices);
    Options plan = options ? plan_of(problem, *options) : unmoved_plan(problem);
    if (!options) Pricer(problem).cheapest(prices.data(), plan);
    return Floats(problem.machines(), priced_loads(problem, prices.data(), plan).data());
}

Floats loads_of(const Problem& problem, const Ints& options) {
    std::vector<double> load(problem.cells());
    problem.fill_load(plan_of(problem, options), load.data());
    return table_of(problem.shape(), load);
}

double least_squares_of(std::vector<double> lumps, int periods) {
    require_finite(lumps);
    if (periods < 1 || periods > 1'000'000) throw std::invalid_argument("the periods are out of range");
    std::ranges::sort(lumps, std::greater());
    return least_squares(lumps, periods);
}

}  // namespace

void bind_exact(py::module_& module) {
    module.attr("MOST_BRANCHED_MACHINES") = kMostBranchedMachines;
    module.attr("PROOF_TOLERANCE") = kProofTolerance;
    py::class_<LumpBound>(module, "LumpBound")
        .def_readonly("overload", &LumpBound::overload)
        .def_readonly("objective", &LumpBound::objective)
        .def_readonly("peak", &LumpBound::peak)
        .def_readonly("least_total", &LumpBound::least_total)
        .def_readonly("most_total", &LumpBound::most_total);
    module.def("lump_bound", &lump_bound, py::call_guard<py::gil_scoped_release>());
    module.def("least_squares", &least_squares_of);
    module.def("is_rotation_symmetric", [](const Problem& problem) { return problem.rotation_symmetric(); });
    module.def("loads", &loads_of);
    module.def("fixed_load",
               [](const Problem& problem) { return table_of(problem.shape(), fixed_load(problem)); });
    module.def("unplaceable", &unplaceable, py::call_guard<py::gil_scoped_release>());
    module.def("priced_loads", &priced_loads_of);
    module.def("relax", &run_relaxation, "problem"_a, py::kw_only(), "limits_only"_a, "known"_a, "work"_a,
               "seconds"_a, "report"_a);
    module.def("search_tree", &run_tree, "problem"_a, "initial"_a, py::kw_only(), "target"_a,
               "feasible_only"_a, "nodes"_a, "seconds"_a, "report"_a);
    module.def("search_shared_cycle", &run_shared_cycle, "covariance"_a, "scales"_a, "convex"_a, "initial"_a,
               py::kw_only(), "target"_a, "nodes"_a, "seconds"_a, "report"_a);
}

}  // namespace pmsp
