#include "search/searches.hpp"

#include <array>
#include <stdexcept>

#include "search/plans.hpp"

namespace pmsp {
namespace {

constexpr int kMostThreads = 256;

struct Method {
    std::string_view name;
    void (*run)(Run&);
    bool baseline = false;
};

constexpr std::array kMethods{
    Method{.name = "auto", .run = search_auto},
    Method{.name = "anneal", .run = search_anneal},
    Method{.name = "ga", .run = search_ga},
    Method{.name = "memetic", .run = search_memetic},
    Method{.name = "tabu", .run = search_tabu},
    Method{.name = "pso", .run = search_swarm},
    Method{.name = "aco", .run = search_colony},
    Method{.name = "stagger", .run = plan_stagger, .baseline = true},
    Method{.name = "random", .run = plan_random, .baseline = true},
};

bool is_count(std::optional<double> limit) { return !limit || (*limit >= 0 && *limit <= 1e15); }

}  // namespace

Result search(const Problem& problem, std::string_view method, const Settings& settings, Control& control) {
    const auto found = std::ranges::find(kMethods, method, &Method::name);
    if (found == kMethods.end()) throw std::invalid_argument("unknown method");
    if (count_of(settings.initial) != problem.machines() || settings.threads < 1 ||
        settings.threads > kMostThreads || !is_count(settings.iterations) || !is_count(settings.patience) ||
        !is_count(control.seconds())) {
        throw std::invalid_argument("a search setting is out of range");
    }
    Meter meter;
    const Meter::Scope scope(&meter);
    Run run(problem, settings, control);
    if (!problem.movable().empty()) found->run(run);
    if (!found->baseline) run.replace_best(without_idle_moves(problem, run.best(), run.scales().size));
    control.publish(1, run.best_score());
    if (!control.interrupted()) control.report();
    return {.plan = run.best(), .iterations = run.iterations(), .peak_bytes = problem.bytes() + meter.peak()};
}

}  // namespace pmsp
