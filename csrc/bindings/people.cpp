#include "bindings/bindings.hpp"
#include "people/shutdown/bound.hpp"
#include "people/shutdown/search.hpp"
#include "people/week/search.hpp"

namespace py = pybind11;
using py::literals::operator""_a;

namespace pmsp {
namespace {

// The limits of one search, and its progress callback.
struct PeopleLimits {
    std::optional<double> seconds;
    people::Request request;
    py::function report;
};

PeopleLimits make_people_limits(std::optional<double> seconds, std::optional<double> iterations,
                                std::optional<double> work, std::uint64_t seed, int threads,
                                py::function report) {
    people::require((seconds || iterations || work) && threads >= 1);
    return {seconds, {iterations, work, seed, threads}, std::move(report)};
}

people::Model make_people_model(const Ints& spans, const Ints& teams, const Ints& arcs, const Ints& jobs,
                                const Ints& rows, const Ints& seats, const Ints& links) {
    return people::Model({span_of(spans), span_of(teams), span_of(arcs), span_of(jobs), span_of(rows),
                          span_of(seats), span_of(links)});
}

// Runs search(control) without the GIL, and gives its outcome as `_core.pyi` describes it.
template <class Search>
py::tuple run_people_search(const PeopleLimits& limits, Search search) {
    Reporter reporter(limits.report);
    Control control(limits.seconds, reporter.callback());
    people::Outcome outcome;
    {
        const py::gil_scoped_release release;
        outcome = search(control);
    }
    reporter.raise_failure();
    std::vector<int> stretches;
    for (const people::Stretch& each : outcome.timetable.stretches) {
        stretches.insert(stretches.end(), {each.seat, each.team, each.count, each.begin, each.end});
    }
    const auto array_of = [](const std::vector<int>& values) {
        return Ints(count_of(values), values.data());
    };
    return py::make_tuple(array_of(outcome.timetable.starts), array_of(outcome.timetable.ends),
                          array_of(stretches), array_of(outcome.days), outcome.iterations,
                          control.interrupted());
}

py::tuple order_shutdown(const people::Model& model, const PeopleLimits& limits,
                         const std::vector<int>& start, int good_enough) {
    return run_people_search(limits, [&](Control& control) {
        return people::search_shutdown(model, start, good_enough, limits.request, control);
    });
}

py::tuple staff_week(const people::Model& model, const PeopleLimits& limits,
                     const std::vector<int>& day_starts, const std::vector<int>& ranks,
                     const std::vector<int>& choices, const std::vector<int>& rivals) {
    return run_people_search(limits, [&](Control& control) {
        const people::Terms terms(model, {day_starts, ranks, choices, rivals});
        return people::search_week(model, terms, limits.request, control);
    });
}

}  // namespace

void bind_people(py::module_& module) {
    py::class_<PeopleLimits>(module, "PeopleLimits")
        .def(py::init(&make_people_limits), py::kw_only(), "seconds"_a, "iterations"_a, "work"_a, "seed"_a,
             "threads"_a, "report"_a);
    py::class_<people::Model>(module, "PeopleProblem")
        .def(py::init(&make_people_model), py::kw_only(), "spans"_a, "teams"_a, "arcs"_a, "jobs"_a, "rows"_a,
             "seats"_a, "links"_a)
        .def("earliest_end", &people::earliest_end, py::call_guard<py::gil_scoped_release>())
        .def("shutdown", &order_shutdown, "limits"_a, "start"_a, "good_enough"_a)
        .def("week", &staff_week, "limits"_a, py::kw_only(), "day_starts"_a, "ranks"_a, "choices"_a,
             "rivals"_a);
}

}  // namespace pmsp
