// Iterated tabu search. Each step takes the best move or swap of a candidate list, even uphill, and then
// fixes the machines that it moved for a random tenure. A tabu move is allowed if it beats the round's best
// plan. After a round that brings nothing, a chain is kicked away from its best plan.

#include "search/descent.hpp"
#include "search/local_search.hpp"
#include "search/parallel.hpp"
#include "search/plans.hpp"
#include "search/searches.hpp"

namespace pmsp {
namespace {

constexpr int kChains = 4;
constexpr double kMostSteps = 2e4;
constexpr int kRoundsToRestart = 100;  // rounds
constexpr int kMostKicked = 20;
constexpr int kLongestTenure = 40;

struct alignas(64) Chain {
    explicit Chain(const Problem& problem) : free_at(problem.machines()), found(problem), best(problem) {}

    Array<std::int64_t> free_at;  // per machine: the step at which it may move again
    std::int64_t step = 0;
    double lowest = kInfinity;  // this round's least energy
    Member found;               // where a round begins, and then its best plan
    Member best;                // since the last fresh start
    Stall stall;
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
        state_->charge((20 * std::min(machines, kMachinesTried)) + (4 * std::min(twins, kTwinsTried)));
        ++chain_->step;
        commit(best_.machine, best_.option);
        commit(best_.partner, best_.partner_option);
    }

private:
    static constexpr bool kByGram = std::is_same_v<AnyState, GramState>;
    static constexpr int kMachinesTried = kByGram ? 48 : 24;
    static constexpr int kTwinsTried = kByGram ? 300 : 60;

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
        for (int draws = 0; draws < (kByGram ? 8 : 2); ++draws) {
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
        const int one = state_->plan()[twins.first];
        const int other = state_->plan()[twins.second];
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
        const int longest = std::min(count_of(neighbourhood_->by_size) / 4, kLongestTenure);
        chain_->free_at[machine] = chain_->step + 1 + rng_->below(longest + 2);
    }

    AnyState* state_;
    Chain* chain_;
    const Neighbourhood* neighbourhood_;
    Rng* rng_;
    Candidate best_;
};

// Some machines of the chain's best plan go to random places. After many kicks in vain, all of them do.
void kick(Chain& chain, const Problem& problem, Rng& rng) {
    if (chain.stall.rounds() >= kRoundsToRestart) {
        chain.found.plan = random_plan(problem, rng);
        chain.best.score = Score{};
        chain.stall = {};
        return;
    }
    chain.found.plan = chain.best.plan;
    shake(problem, chain.found.plan, 2 + rng.below(std::min(count_of(problem.movable()), kMostKicked)), rng);
}

void run_round(Chain& chain, Run& run, LocalSearch& local_search, int worker, int steps, Rng rng) {
    if (chain.stall.rounds() > 0) kick(chain, run.problem(), rng);
    local_search.visit(chain.found.plan, worker, [&](auto& state) {
        // One move a step would take too long to come down from a random plan.
        if (!(chain.best.score < Score{})) descend(state, local_search.neighbourhood(), run.control(), rng);
        chain.lowest = state.energy();
        Score record;
        for (int step = 0; step < steps && !run.control().halted(); ++step) {
            TabuStep(state, chain, local_search.neighbourhood(), rng).take();
            chain.lowest = std::min(chain.lowest, state.energy());
            if (const Score score = state.score_against(record); score < record) {
                record = score;
                chain.found.plan = state.plan();
            }
        }
    });
    chain.found.evaluate(run.problem());
    // The candidate lists were samples, and the price of overload may have been too low.
    Member polished = chain.found;
    local_search.improve(polished, worker, rng);
    if (polished.score < chain.found.score) chain.found = std::move(polished);
    if (chain.stall.note(chain.found.score)) chain.best = chain.found;
}

}  // namespace

void search_tabu(Run& run) {
    const Problem& problem = run.problem();
    LocalSearch local_search(run);
    Array<Chain> chains(run.control().seconds() ? run.settings().threads : kChains, Chain(problem));
    for (Chain& chain : chains)
        chain.found.plan = &chain == chains.data() ? run.best() : random_plan(problem, run.rng());
    while (!local_search.finished(kMostSteps)) {
        const double left = run.settings().iterations.value_or(kInfinity) - run.iterations();
        const int round = std::max(local_search.by_gram() ? 40 : 20, problem.machines() / 10);
        const int steps = static_cast<int>(std::min<double>(std::ceil(left), round));
        const std::uint64_t seed = run.rng().bits();
        parallel_for(count_of(chains), run.settings().threads, [&](int index, int worker) {
            run_round(chains[index], run, local_search, worker, steps, Rng(seed, index));
        });
        for (const Chain& chain : chains) chain.found.offer_to(run);
        local_search.end_round(steps);
    }
}

}  // namespace pmsp
