// MAX-MIN ant system. Ants place the machines largest first, choosing each start by its pheromone and by
// how well it fits the load so far. A local search follows, and the best ant lays pheromone.

#include "search/descent.hpp"
#include "search/knob.hpp"
#include "search/member.hpp"
#include "search/parallel.hpp"
#include "search/plans.hpp"
#include "search/searches.hpp"
#include "search/terrain.hpp"

namespace pmsp {
namespace {

constexpr int kAnts = 8;

// Pheromone per machine and allowed option, between a floor and 1.
class Trails {
public:
    explicit Trails(const Problem& problem) : problem_(&problem), first_(1) {
        for (int machine = 0; machine < problem.machines(); ++machine)
            first_.push_back(first_.back() + problem.options(machine).size());
        levels_.assign(first_.back(), 1);
    }

    std::span<const float> of(int machine) const {
        return std::span(levels_).subspan(first_[machine], problem_->options(machine).size());
    }
    void clear() { std::ranges::fill(levels_, 1); }

    void reinforce(const Genes& genes) {
        static const float evaporation = knob("EVAP", 0.2), strays = knob("STRAYS", 4);
        for (const int machine : problem_->movable()) {
            const auto options = problem_->options(machine);
            // On settled trails an ant still strays at a few machines.
            const float floor =
                std::min(0.2F, strays / static_cast<float>(options.size() * problem_->movable().size()));
            for (int i = 0; i < count_of(options); ++i) {
                float& level = levels_[first_[machine] + i];
                level = std::max(
                    floor, ((1 - evaporation) * level) + (options[i] == genes[machine] ? evaporation : 0));
            }
        }
    }

private:
    const Problem* problem_;
    Array<std::size_t> first_;
    Array<float> levels_;
};

Gene choose(LoadState& state, int machine, std::span<const float> trail, Array<double>& chances, Rng& rng) {
    static const double greed = knob("GREED", 2);
    const auto options = state.problem().options(machine);
    chances.resize(options.size());
    double mean = 0;
    for (int i = 0; i < count_of(options); ++i) {
        chances[i] = state.cost_of(machine, options[i], 1);
        mean += chances[i] / count_of(options);
    }
    const double least = std::ranges::min(chances);
    const double sharpness = greed / std::max(mean - least, 1e-300);
    double total = 0;
    for (int i = 0; i < count_of(options); ++i) {
        const double misfit = 1 + std::min(sharpness * (chances[i] - least), 1e6);
        chances[i] = total += trail[i] / (misfit * misfit);
    }
    const auto chosen = std::ranges::upper_bound(chances, rng.unit() * total) - chances.begin();
    return options[std::min<std::size_t>(chosen, options.size() - 1)];
}

void build_plan(LoadState& state, Genes& genes, const Trails& trails, const Neighbourhood& neighbourhood,
                Run& run, Rng& rng) {
    genes = run.best();
    state.reset(genes);
    for (const int machine : neighbourhood.by_size) state.put(machine, genes[machine], -1);
    Array<double> chances;
    for (int placed = 0; const int machine : neighbourhood.by_size) {
        if (++placed % 64 == 0 && run.control().halted()) break;
        genes[machine] = choose(state, machine, trails.of(machine), chances, rng);
        state.put(machine, genes[machine], 1);
    }
    limit_moves(run.problem(), genes, rng);
}

}  // namespace

void search_colony(Run& run) {
    const Problem& problem = run.problem();
    const double ant_work = 3 * problem.fill_work() * count_of(problem.options(problem.movable()[0]));
    if (!run.settings().patience) run.default_to(std::clamp(4e8 / ant_work, 3.0, 1000.0));
    const Neighbourhood neighbourhood(problem, run.scales());
    StrictTerrain terrain(run);
    Array<LoadState> builders(run.settings().threads, LoadState(terrain.get()));
    Trails trails(problem);
    Array<Member> ants(kAnts, Member(problem));
    Member elite(problem);
    with_states(run, [&](auto& states, auto between) {
        for (int stalled = 0; !run.finished(); ++stalled) {
            between();
            terrain.follow_best();
            const std::uint64_t seed = run.rng().bits();
            parallel_for(kAnts, run.threads_for(kAnts * ant_work), [&](int index, int worker) {
                Rng rng(seed, index);
                build_plan(builders[worker], ants[index].genes, trails, neighbourhood, run, rng);
                states[worker].reset(ants[index].genes);
                descend(states[worker], neighbourhood, knob("PASSES", 10), run.control(), rng);
                ants[index].genes = states[worker].genes();
                ants[index].evaluate(problem);
            });
            const Member& best = *std::ranges::min_element(ants, std::less{}, &Member::score);
            best.offer_to(run);
            if (best.score < elite.score) {
                elite = best;
                stalled = 0;
            }
            trails.reinforce(stalled % 3 == 2 ? best.genes : elite.genes);
            if (stalled > knob("STALL", 100)) {
                trails.clear();
                elite.score = Score{};
            }
            run.advance(1);
        }
    });
}

}  // namespace pmsp
