// Windows into the engine, for tests and benchmarks alone.

#include <stdexcept>
#include <string>

#include "bindings/bindings.hpp"
#include "model/load_state.hpp"
#include "search/ga/population.hpp"
#include "search/moves.hpp"
#include "search/plans.hpp"

namespace py = pybind11;

namespace pmsp {
namespace {

// Calls use(state, the objective that an energy of 1 stands for).
template <class Use>
auto with_state(const Problem& problem, bool gram, Use use) {
    if (problem.movable().empty()) throw std::invalid_argument("no machine can move");
    if (gram && GramTable::build_work(problem) == kInfinity)
        throw std::invalid_argument("too large for a Gram table");
    if (gram) {
        const GramTable table(problem);
        GramState state(table);
        return use(state, table.unit());
    }
    const Scales scales(problem);
    const CostModel cost_model(problem, scales);
    LoadState state(cost_model);
    return use(state, 1.0);
}

using WalkStep = std::tuple<std::vector<int>, double, double>;

// Random moves of every kind. Each step gives the plan, its tracked energy, and the change that was
// predicted before the move, or NaN for kinds that predict none.
std::vector<WalkStep> random_walk(const Problem& problem, bool gram, int steps, std::uint64_t seed) {
    return with_state(problem, gram, [&](auto& state, double unit) {
        Rng rng(seed);
        const Neighbourhood neighbourhood(problem, Scales(problem));
        state.reset(random_plan(problem, rng));
        std::vector<WalkStep> walk;
        for (int step = 0; step < steps; ++step) {
            const int machine = rng.pick(problem.movable());
            const int other = rng.pick(problem.movable());
            double predicted = std::nan("");
            if (const Trade trade = trade_between(state, machine, other); step % 4 == 1 && trade) {
                predicted = state.pair_delta(machine, trade.first_to, other, trade.second_to);
                try_trade(state, machine, other, kInfinity);
            } else if (step % 4 == 2 && !neighbourhood.twins.empty()) {
                const Twins twins = rng.pick(neighbourhood.twins);
                const double delta = state.twin_delta(twins.first, twins.second);
                if (try_twins(state, twins, true, kInfinity)) predicted = delta;
                if constexpr (std::is_same_v<decltype(state), GramState&>) {
                    if (step % 8 == 2 &&
                        try_resplit(state, twins.first, state.plan()[twins.second], 1e9, rng))
                        predicted = std::nan("");
                }
            } else if (const Move move = state.draw_move(machine, 1e30, rng); move.option != kNoOption) {
                predicted = move.delta;
                state.apply(machine, move.option);
            }
            walk.emplace_back(std::vector<int>(state.plan().begin(), state.plan().end()),
                              unit * state.energy(), unit * predicted);
        }
        return walk;
    });
}

using PeakStep = std::tuple<std::vector<int>, double, double, std::pair<double, double>>;

// Random moves under ceilings. Each step gives the plan, the sum of the predicted changes, the energy of a
// state built afresh, and the moving state's score.
std::vector<PeakStep> peak_walk(const Problem& problem, int steps, std::uint64_t seed) {
    if (problem.movable().empty()) throw std::invalid_argument("no machine can move");
    Rng rng(seed);
    const Scales scales(problem);
    CostModel cost_model(problem, scales);
    LoadState state(cost_model);
    LoadState fresh(cost_model);
    state.reset(random_plan(problem, rng));
    cost_model.lower_ceilings(state.load().data(), 0.5);
    state.reset(state.plan());
    double tracked = state.energy();
    std::vector<PeakStep> walk;
    for (int step = 0; step < steps; ++step) {
        const int machine = rng.pick(problem.movable());
        const int other = rng.pick(problem.movable());
        if (const Trade trade = trade_between(state, machine, other); step % 3 == 1 && trade) {
            tracked += state.pair_delta(machine, trade.first_to, other, trade.second_to);
            try_trade(state, machine, other, kInfinity);
        } else if (const Move move = state.draw_move(machine, 1e30, rng); move.option != kNoOption) {
            tracked += step % 3 == 0 ? move.delta : state.delta(machine, move.option);
            state.apply(machine, move.option);
        }
        fresh.reset(state.plan());
        const Score score = state.score_against({});
        walk.emplace_back(std::vector<int>(state.plan().begin(), state.plan().end()), tracked, fresh.energy(),
                          std::pair(score.overload, score.objective));
    }
    return walk;
}

// Per machine, an option drawn from those that change the energy by less than the threshold.
std::vector<int> moves_below(const Problem& problem, bool gram, const Ints& options, double threshold,
                             const std::vector<double>& bias) {
    if (!bias.empty() && count_of(bias) != problem.cells())
        throw std::invalid_argument("expected a bias for each cell");
    return with_state(problem, gram, [&](auto& state, double unit) {
        Rng rng(0);
        state.reset(plan_of(problem, options), bias);
        std::vector<int> moves(problem.machines());
        for (int machine = 0; machine < problem.machines(); ++machine)
            moves[machine] = state.draw_move(machine, threshold / unit, rng).option;
        return moves;
    });
}

double repeat_deltas(const Problem& problem, bool gram, int count) {
    return with_state(problem, gram, [&](auto& state, double /*unit*/) {
        Rng rng(0);
        state.reset(random_plan(problem, rng));
        double sum = 0;
        for (int i = 0; i < count; ++i) {
            const int machine = rng.pick(problem.movable());
            sum += state.delta(machine, rng.pick(problem.options(machine)));
        }
        return sum;
    });
}

double repeat_evaluations(const Problem& problem, int count) {
    Rng rng(0);
    Member member(problem);
    member.plan = random_plan(problem, rng);
    for (int i = 0; i < count; ++i) member.evaluate(problem);
    return member.score.objective;
}

std::int64_t state_bytes(const Problem& problem, bool gram) {
    return with_state(problem, gram, [&](auto& state, double /*unit*/) {
        Meter meter;
        const Meter::Scope scope(&meter);
        const Array<std::remove_reference_t<decltype(state)>> copy(1, state);
        return meter.held();
    });
}

std::vector<int> select_parents(const GaSettings& ga, const std::vector<double>& costs, int draws) {
    if (costs.empty() || !std::ranges::all_of(costs, [](double cost) { return std::isfinite(cost); })) {
        throw std::invalid_argument("expected some finite costs");
    }
    Selector selector(ga.selection);
    selector.prepare(costs);
    Rng rng(0);
    std::vector<int> parents;
    while (count_of(parents) < draws) parents.push_back(selector.draw(rng));
    return parents;
}

using Scored = std::pair<Ints, double>;

Scored scored(const Member& member) { return {options_of(member.plan), member.score.objective}; }

std::pair<Scored, Scored> breed(const Problem& problem, const GaSettings& ga, const Ints& mother,
                                const Ints& father, bool align, std::uint64_t seed) {
    if (problem.moves_limited()) throw std::invalid_argument("moves may not be limited");
    Array<Member> family(4, Member(problem));
    family[0].plan = plan_of(problem, mother);
    family[1].plan = plan_of(problem, father);
    family[0].evaluate(problem);
    family[1].evaluate(problem);
    Rng rng(seed);
    Breeder(problem, ga, align).breed(family[0], family[1], family[2], family[3], rng);
    return {scored(family[2]), scored(family[3])};
}

std::vector<Scored> population_after(const Problem& problem, const GaSettings& ga, int generations) {
    const std::vector<std::int32_t> open(problem.machines(), kNoOption);
    Control control(std::nullopt, nullptr);
    Run run(problem, {.iterations = {}, .patience = {}, .initial = open, .ga = ga}, control);
    Population population(run, nullptr);
    for (int i = 0; i < generations; ++i) population.next_generation();
    std::vector<Scored> members;
    for (const Member& member : population.members()) members.push_back(scored(member));
    return members;
}

}  // namespace

void bind_probes(py::module_& module) {
    module.def("random_walk", &random_walk);
    module.def("peak_walk", &peak_walk);
    module.def("moves_below", &moves_below);
    module.def("repeat_deltas", &repeat_deltas);
    module.def("repeat_evaluations", &repeat_evaluations);
    module.def("state_bytes", &state_bytes);
    module.def("select_parents", &select_parents);
    module.def("breed", &breed);
    module.def("population_after", &population_after);
}

}  // namespace pmsp
