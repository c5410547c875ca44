#include <stdexcept>
#include <string>

#include "bindings/bindings.hpp"
#include "search/searches.hpp"

namespace py = pybind11;
using py::literals::operator""_a;

namespace pmsp {
namespace {

struct SearchResult {
    Numbers<std::int32_t> options;
    std::int64_t iterations;
    std::int64_t peak_bytes;
    bool interrupted;
};

// The names are in the order of the enumerators.
template <class Choice>
Choice choice_of(std::string_view name, std::initializer_list<std::string_view> names) {
    const auto* found = std::ranges::find(names, name);
    if (found == names.end()) throw std::invalid_argument("unknown operator " + std::string(name));
    return static_cast<Choice>(found - names.begin());
}

GaSettings make_ga(int population, std::string_view selection, std::string_view crossover,
                   double crossover_rate, std::string_view mutation, double mutation_rate,
                   double replacement) {
    const auto is_share = [](double value) { return value >= 0 && value <= 1; };
    if (population < 2 || population > 1'000'000 || !is_share(crossover_rate) || !is_share(mutation_rate) ||
        !is_share(replacement)) {
        throw std::invalid_argument("a GA setting is out of range");
    }
    return {.population = population,
            .selection = choice_of<Selection>(selection, {"roulette", "tournament", "ranking", "uniform"}),
            .crossover = choice_of<Crossover>(crossover, {"uniform", "one-point", "two-point"}),
            .crossover_rate = crossover_rate,
            .mutation = choice_of<Mutation>(mutation, {"flip", "gaussian"}),
            .mutation_rate = mutation_rate,
            .replacement = replacement};
}

SearchResult run_search(const Problem& problem, const std::string& method, std::optional<double> seconds,
                        std::optional<double> iterations, std::optional<double> patience, double target,
                        std::uint64_t seed, int threads, const Numbers<std::int32_t>& initial,
                        const GaSettings& ga, const py::function& report) {
    // A copy, since other Python threads run meanwhile.
    const std::vector<std::int32_t> copied(initial.data(), initial.data() + initial.size());
    const Settings settings{.iterations = iterations,
                            .patience = patience,
                            .target = target,
                            .seed = seed,
                            .threads = threads,
                            .initial = copied,
                            .ga = ga};
    Reporter reporter(report);
    Control control(seconds, reporter.callback());
    Result result;
    {
        const py::gil_scoped_release release;
        result = search(problem, method, settings, control);
    }
    reporter.raise_failure();
    return {.options = options_of(result.plan),
            .iterations = std::llround(result.iterations),
            .peak_bytes = result.peak_bytes,
            .interrupted = control.interrupted()};
}

}  // namespace

Report Reporter::callback() {
    return [this](const Progress& progress) {
        const py::gil_scoped_acquire acquire;
        try {
            if (PyErr_CheckSignals() != 0) throw py::error_already_set();
            return report_(progress.done, progress.seconds, progress.best.objective, progress.best.feasible())
                .is(py::bool_(true));
        } catch (const py::error_already_set& error) {
            if (!error.matches(PyExc_KeyboardInterrupt)) failure_ = std::current_exception();
            return true;
        }
    };
}

void bind_search(py::module_& module) {
    py::class_<GaSettings>(module, "GaSettings")
        .def(py::init(&make_ga), py::kw_only(), "population"_a, "selection"_a, "crossover"_a,
             "crossover_rate"_a, "mutation"_a, "mutation_rate"_a, "replacement"_a);
    py::class_<SearchResult>(module, "SearchResult")
        .def_readonly("options", &SearchResult::options)
        .def_readonly("iterations", &SearchResult::iterations)
        .def_readonly("peak_bytes", &SearchResult::peak_bytes)
        .def_readonly("interrupted", &SearchResult::interrupted);
    module.def("search", &run_search, "problem"_a, "method"_a, py::kw_only(), "seconds"_a, "iterations"_a,
               "patience"_a, "target"_a, "seed"_a, "threads"_a, "initial"_a, "ga"_a, "report"_a);
}

}  // namespace pmsp
