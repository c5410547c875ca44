#include <list>
#include <stdexcept>

#include "bindings/bindings.hpp"
#include "visits/stages.hpp"

namespace py = pybind11;
using py::literals::operator""_a;

namespace pmsp {
namespace {

// The arrays of a `pmsp.model.visits.VisitModel`, kept alive for as long as the engine's model borrows them.
class VisitProblem {
public:
    explicit VisitProblem(const py::object& given) : model_(arrays_of(given)) {}

    const visits::Model& model() const { return model_; }

private:
    visits::Arrays arrays_of(const py::object& given) {
        visits::Arrays a;
        const auto take = [&]<class T>(const char* name, std::span<const T>& target) {
            const auto array = given.attr(name).cast<Numbers<T>>();
            kept_.append(array);
            target = span_of(array);
        };
#define PMSP_TAKE(name) take(#name, a.name)
        PMSP_TAKE(period_of), PMSP_TAKE(weekends), PMSP_TAKE(calendars), PMSP_TAKE(period_weights);
        PMSP_TAKE(period_targets), PMSP_TAKE(period_capacities), PMSP_TAKE(day_weights),
            PMSP_TAKE(day_targets);
        PMSP_TAKE(day_capacities), PMSP_TAKE(day_ceilings), PMSP_TAKE(peak_weights), PMSP_TAKE(hour_values),
            PMSP_TAKE(line_rates);
        PMSP_TAKE(soonest_before), PMSP_TAKE(legal_gap), PMSP_TAKE(usual_stops), PMSP_TAKE(most_stops);
        PMSP_TAKE(visit), PMSP_TAKE(job), PMSP_TAKE(asset), PMSP_TAKE(group);
        PMSP_TAKE(craft), PMSP_TAKE(span), PMSP_TAKE(line), PMSP_TAKE(standby), PMSP_TAKE(critical);
        PMSP_TAKE(earliest), PMSP_TAKE(latest), PMSP_TAKE(calendar), PMSP_TAKE(home), PMSP_TAKE(least_gap);
        PMSP_TAKE(usual_gap), PMSP_TAKE(most_gap), PMSP_TAKE(hours), PMSP_TAKE(cost), PMSP_TAKE(downtime);
        PMSP_TAKE(move_price), PMSP_TAKE(distance_price), PMSP_TAKE(weekend_price), PMSP_TAKE(replan_price);
        PMSP_TAKE(delay_price), PMSP_TAKE(early_price), PMSP_TAKE(series_offsets), PMSP_TAKE(option_starts);
        PMSP_TAKE(series_visits), PMSP_TAKE(option_counts), PMSP_TAKE(option_days);
#undef PMSP_TAKE
        a.cost_resource = given.attr("cost_resource").cast<int>();
        a.keeps_agreed = given.attr("keeps_agreed").cast<bool>();
        return a;
    }

    py::list kept_;
    visits::Model model_;
};

py::dict terms_of(const visits::Cost& cost) {
    return py::dict("broken"_a = cost.broken, "overload"_a = cost.overload, "changes"_a = cost.changes,
                    "production"_a = cost.production, "level"_a = cost.level, "day_level"_a = cost.day_level);
}

Ints days_of(std::span<const int> days) { return Ints(count_of(days), days.data()); }

py::tuple search_visits(const VisitProblem& problem, const Ints& start, std::optional<double> seconds,
                        std::optional<double> sweeps, std::uint64_t seed, int threads, bool lowers_peak,
                        bool is_replan, bool keeps_periods, bool only_fits,
                        std::optional<double> production_weight, std::optional<int> most_moved,
                        py::array_t<double, py::array::c_style>& best_loads, const py::function& report) {
    const visits::Model& model = problem.model();
    if (best_loads.size() != std::ssize(model.arrays().period_targets) || (!seconds && !sweeps) ||
        threads < 1) {
        throw std::invalid_argument("a search needs a limit, a thread, and room for its loads");
    }
    const visits::Request request{
        .sweeps = sweeps,
        .seed = seed,
        .threads = threads,
        .lowers_peak = lowers_peak,
        .is_replan = is_replan,
        .keeps_periods = keeps_periods,
        .only_fits = only_fits,
        .production_weight = production_weight,
        .most_moved = most_moved,
        .best_loads = {best_loads.mutable_data(), model.arrays().period_targets.size()}};
    Reporter reporter(report);
    Control control(seconds, reporter.callback());
    visits::Run run(model, span_of(start), request, control);
    {
        const py::gil_scoped_release release;
        visits::search(run);
    }
    reporter.raise_failure();
    return py::make_tuple(days_of(run.best()), std::llround(run.sweeps()), control.interrupted());
}

// For tests: the cost of a plan, and the change that the engine works out for a move from it to `after`.
py::tuple price_move(const VisitProblem& problem, const Ints& before, const Ints& after) {
    const visits::Scales scales(problem.model());
    visits::State state(problem.model(), scales, span_of(before));
    const visits::State checked(problem.model(), scales, span_of(after));
    const visits::Cost cost = state.recount();
    visits::Move move(state);
    for (int visit = 0; visit < count_of(checked.days); ++visit) move.force(visit, checked.days[visit]);
    return py::make_tuple(terms_of(cost), terms_of(move.price()));
}

// For tests: the plan after one group has been re-planned as shortest paths.
Ints shortest_paths(const VisitProblem& problem, const Ints& start, int group) {
    if (group < 0 || group >= problem.model().groups()) throw std::invalid_argument("no such group");
    Control control(std::nullopt, nullptr);
    visits::Run run(problem.model(), span_of(start), {}, control);
    run.epochs().improve(group, {.weights = run.ranked_weights(1), .own = {}});
    return days_of(run.state().days);
}

}  // namespace

void bind_visits(py::module_& module) {
    py::class_<VisitProblem>(module, "VisitProblem")
        .def(py::init<const py::object&>(), "model"_a)
        .def("search", &search_visits, "start"_a, py::kw_only(), "seconds"_a, "sweeps"_a, "seed"_a,
             "threads"_a, "lowers_peak"_a, "is_replan"_a, "keeps_periods"_a, "only_fits"_a,
             "production_weight"_a, "most_moved"_a, "best_loads"_a.noconvert(), "report"_a)
        .def("price_move", &price_move, "before"_a, "after"_a)
        .def("shortest_paths", &shortest_paths, "start"_a, "group"_a);
}

}  // namespace pmsp
