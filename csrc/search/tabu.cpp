// Tabu search. Each step takes the best move or swap of a candidate list, even uphill, and then fixes the
// machines that it moved for a random tenure. A tabu move is allowed if it beats the chain's best plan.

#include "search/anneal/walk.hpp"
#include "search/knob.hpp"
#include "search/parallel.hpp"
#include "search/plans.hpp"
#include "search/searches.hpp"
#include "search/terrain.hpp"

namespace pmsp {
namespace {

constexpr int kChains = 4;
constexpr int kStepsPerRound = 100;
constexpr int kMachinesTried = 48;
constexpr int kTwinsTried = 600;

struct alignas(64) Chain {
    Genes genes;
    Array<std::int64_t> free_at;
    std::int64_t step = 0;
    std::int64_t improved_at = 0;
    double lowest = kInfinity;
    Record record;
};

struct Candidate {
    double delta = kInfinity;
    int machine = -1;
    int option = kNoOption;
    int partner = -1;
    int partner_option = kNoOption;
};

template <class AnyState>
class TabuStep {
public:
    TabuStep(AnyState& state, Chain& chain, const Neighbourhood& neighbourhood, Rng& rng)
        : state_(&state), chain_(&chain), neighbourhood_(&neighbourhood), rng_(&rng) {}

    void take() {
        const int machines = count_of(neighbourhood_->by_size);
        for (int i = 0; i < std::min(machines, kMachinesTried); ++i) {
            const int index = machines <= kMachinesTried ? i : rng_->below(machines);
            try_single(neighbourhood_->by_size[index]);
            try_pair(neighbourhood_->by_size[index],
                     neighbourhood_->by_size[(index + 1 + rng_->below(4)) % machines]);
        }
        // Cubing the draw favours close twins, whose small steps matter most near a good plan.
        const int twins = count_of(neighbourhood_->twins);
        for (int i = 0; i < std::min(twins, kTwinsTried); ++i) {
            const double draw = rng_->unit();
            try_twin(neighbourhood_
                         ->twins[twins <= kTwinsTried ? i : static_cast<int>(twins * draw * draw * draw)]);
        }
        ++chain_->step;
        commit(best_.machine, best_.option);
        commit(best_.partner, best_.partner_option);
    }

private:
    bool is_tabu(int machine) const { return machine >= 0 && chain_->free_at[machine] > chain_->step; }
    double aspiration() const { return (chain_->lowest * (1 - 1e-7)) - state_->energy(); }

    void consider(const Candidate& candidate) {
        // A move between equivalent options goes nowhere, and would always be the best uphill move.
        if (candidate.delta >= best_.delta || std::abs(candidate.delta) <= 1e-9 * state_->energy()) return;
        if (candidate.delta < aspiration() || !(is_tabu(candidate.machine) || is_tabu(candidate.partner)))
            best_ = candidate;
    }

    // Each draw finds an option below the last, so a few reach the best.
    void try_single(int machine) {
        if (!may_leave(*state_, machine)) return;
        double threshold =
            is_tabu(machine) ? std::min(aspiration(), best_.delta) : std::min(best_.delta, 1e30);
        for (int draws = 0; draws < 8; ++draws) {
            const Move move = state_->draw_move(machine, threshold, *rng_);
            if (move.delta >= threshold) return;
            consider({.delta = move.delta, .machine = machine, .option = move.option});
            threshold = move.delta - (1e-6 * std::abs(move.delta));
        }
    }

    void try_pair(int first, int second) {
        if (const Trade trade = trade_between(*state_, first, second)) {
            consider({.delta = state_->pair_delta(first, trade.first_to, second, trade.second_to),
                      .machine = first,
                      .option = trade.first_to,
                      .partner = second,
                      .partner_option = trade.second_to});
        }
    }

    void try_twin(Twins twins) {
        const int one = state_->genes()[twins.first];
        const int other = state_->genes()[twins.second];
        if (one == other ||
            (neighbourhood_->restricted && !permits(*state_, twins.first, other, twins.second, one)))
            return;
        consider({.delta = state_->twin_delta(twins.first, twins.second),
                  .machine = twins.first,
                  .option = other,
                  .partner = twins.second,
                  .partner_option = one});
    }

    void commit(int machine, int option) {
        if (machine < 0) return;
        state_->apply(machine, option);
        static const double share = knob("TENURE", 0.25);
        const int longest = std::min(static_cast<int>(share * count_of(neighbourhood_->by_size)), 40);
        chain_->free_at[machine] = chain_->step + 1 + rng_->below(longest + 2);
    }

    AnyState* state_;
    Chain* chain_;
    const Neighbourhood* neighbourhood_;
    Rng* rng_;
    Candidate best_;
};

// A chain that has stalled starts again from the best plan, with some machines placed at random.
void restart(Chain& chain, const Run& run, Rng& rng) {
    const Problem& problem = run.problem();
    chain.genes = run.best();
    for (int kicks = 2 + rng.below(std::min(count_of(problem.movable()), 40)); kicks > 0; --kicks) {
        const int machine = rng.pick(problem.movable());
        chain.genes[machine] = rng.pick(problem.options(machine));
    }
    limit_moves(problem, chain.genes, rng);
    chain.lowest = kInfinity;
}

template <class AnyState>
void run_round(AnyState& state, Chain& chain, Run& run, const Neighbourhood& neighbourhood, int steps,
               Rng rng) {
    if (chain.step - chain.improved_at > knob("STALL", 20) * count_of(neighbourhood.by_size))
        restart(chain, run, rng);
    state.reset(chain.genes);
    chain.record.score = Score{};
    for (int step = 0; step < steps && !run.control().halted(); ++step) {
        TabuStep(state, chain, neighbourhood, rng).take();
        chain.record.consider(state);
        if (state.energy() >= chain.lowest * (1 - 1e-7)) continue;
        chain.lowest = state.energy();
        chain.improved_at = chain.step;
    }
    chain.genes = state.genes();
}

}  // namespace

void search_tabu(Run& run) {
    const Problem& problem = run.problem();
    if (!run.settings().patience)
        run.default_to(std::clamp(400.0 * count_of(problem.movable()), 2000.0, 1e5));
    const Neighbourhood neighbourhood(problem, run.scales());
    Array<Chain> chains(run.control().seconds() ? run.settings().threads : kChains);
    for (Chain& chain : chains) {
        chain.genes = &chain == chains.data() ? run.best() : random_plan(problem, run.rng());
        chain.free_at.resize(problem.machines());
    }
    with_states(run, [&](auto& states, auto between) {
        while (!run.finished()) {
            between();
            const double left = run.settings().iterations.value_or(kInfinity) - run.iterations();
            const int steps = static_cast<int>(
                std::min<double>(std::ceil(left), std::max(kStepsPerRound, problem.machines() / 20)));
            const std::uint64_t seed = run.rng().bits();
            parallel_for(count_of(chains), run.settings().threads, [&](int index, int worker) {
                run_round(states[worker], chains[index], run, neighbourhood, steps, Rng(seed, index));
            });
            for (const Chain& chain : chains) {
                if (chain.record.score < Score{}) run.offer(chain.record.genes);
            }
            run.advance(steps);
        }
    });
}

}  // namespace pmsp
