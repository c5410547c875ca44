// MAX-MIN ant system. Ants place the machines largest first: each draws a few starts by their pheromone, and
// takes the one that best fits the load so far. A local search follows, and the best ant lays pheromone.

#include "search/local_search.hpp"
#include "search/parallel.hpp"
#include "search/plans.hpp"
#include "search/searches.hpp"

namespace pmsp {
namespace {

constexpr int kMostRounds = 2000;
constexpr int kStall = 150;
constexpr int kAnts = 8;
constexpr int kDraws = 4;
constexpr float kEvaporation = 0.3F;
constexpr double kStrays = 6;  // an ant's draws that ignore the pheromone

// Each machine's pheromone adds up to 1, and is held as running sums over its allowed options.
class Trails {
public:
    explicit Trails(const Problem& problem)
        : problem_(&problem), floor_(std::min(0.5, kStrays / (kDraws * count_of(problem.movable())))) {
        for (int machine = 0; machine < problem.machines(); ++machine) {
            first_.push_back(sums_.size());
            const int options = count_of(problem.options(machine));
            for (int i = 1; i <= options; ++i) sums_.push_back(static_cast<float>(i) / options);
        }
    }

    Option draw(int machine, Rng& rng) const {
        const auto options = problem_->options(machine);
        if (rng.chance(floor_)) return rng.pick(options);
        const auto sums = std::span(sums_).subspan(first_[machine], options.size() - 1);
        const auto ball = static_cast<float>(rng.unit());
        int index = 0;
        for (const float sum : sums) index += static_cast<int>(sum <= ball);
        return options[index];
    }

    void reinforce(const Options& plan) {
        for (const int machine : problem_->movable()) {
            const auto options = problem_->options(machine);
            float* sums = &sums_[first_[machine]];
            for (int i = 0; i < count_of(options); ++i) {
                // Never quite nothing, since denormal numbers are slow.
                const float laid = options[i] >= plan[machine] ? kEvaporation : 1e-20F;
                sums[i] = ((1 - kEvaporation) * sums[i]) + laid;
            }
        }
    }

private:
    const Problem* problem_;
    double floor_;  // stands for the least pheromone, which keeps settled ants searching
    Array<std::size_t> first_;
    Array<float> sums_;
};

Option choose(LoadState& state, int machine, const Trails& trails, Rng& rng) {
    Option chosen = trails.draw(machine, rng);
    double least = kInfinity;
    for (int i = 1; i < kDraws; ++i) {
        const Option rival = trails.draw(machine, rng);
        if (rival == chosen) continue;
        if (least == kInfinity) least = state.cost_of(machine, chosen, 1);
        if (const double cost = state.cost_of(machine, rival, 1); cost < least) {
            least = cost;
            chosen = rival;
        }
    }
    state.charge(15 * kDraws);
    return chosen;
}

void build_plan(Options& plan, const Trails& trails, Run& run, LocalSearch& local_search, int worker,
                Rng& rng) {
    const auto& by_size = local_search.neighbourhood().by_size;
    plan = run.best();
    local_search.visit_loads(plan, worker, [&](LoadState& state) {
        state.take_out(by_size);
        for (int placed = 0; const int machine : by_size) {
            if (++placed % 256 == 0 && run.control().halted()) break;
            plan[machine] = choose(state, machine, trails, rng);
            state.put_in(machine, plan[machine]);
        }
    });
    limit_moves(run.problem(), plan, rng);
}

// Returns the best ant.
const Member& send_ants(Array<Member>& ants, const Trails& trails, Run& run, LocalSearch& local_search) {
    const std::uint64_t seed = run.rng().bits();
    parallel_for(kAnts, run.threads_for(kAnts * 50 * run.problem().fill_work()), [&](int index, int worker) {
        if (run.control().halted()) return;
        Rng rng(seed, index);
        build_plan(ants[index].plan, trails, run, local_search, worker, rng);
        local_search.improve(ants[index], worker, rng);
    });
    return *std::ranges::min_element(ants, std::less{}, &Member::score);
}

}  // namespace

void search_colony(Run& run) {
    LocalSearch local_search(run);
    Array<Member> ants(kAnts, Member(run.problem()));
    while (!local_search.finished(kMostRounds)) {
        Trails trails(run.problem());
        Stall stall;
        Options elite = run.best();
        if (run.is_warm() && run.iterations() == 0) stall.note(run.best_score());
        while (stall.rounds() < kStall && !local_search.finished(kMostRounds)) {
            const Member& best = send_ants(ants, trails, run, local_search);
            best.offer_to(run);
            if (stall.note(best.score)) elite = best.plan;
            trails.reinforce(stall.rounds() % 3 == 2 ? best.plan : elite);
            local_search.end_round(1);
        }
    }
}

}  // namespace pmsp
