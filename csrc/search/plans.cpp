#include "search/plans.hpp"

#include <map>
#include <utility>

namespace pmsp {
namespace {

constexpr int kStandInsTried = 8;

bool can_return(const Problem& problem, std::span<const Gene> genes, int machine) {
    return problem.is_move(machine, genes[machine]) != 0 &&
           problem.allows(machine, problem.machine(machine).current);
}

// Of the plan's rotations, which all score the same, the one that moves the fewest machines.
void rotate_home(const Problem& problem, Genes& genes) {
    std::vector<int> staying(problem.shape().periods);
    for (int machine = 0; machine < problem.machines(); ++machine) {
        const int length = problem.pattern_of(machine).options();
        const int current = problem.machine(machine).current;
        if (current == kNoOption) continue;
        for (int turn = (current - genes[machine] + length) % length; turn < count_of(staying);
             turn += length)
            ++staying[turn];
    }
    const auto turn = std::ranges::max_element(staying) - staying.begin();
    for (int machine = 0; machine < problem.machines(); ++machine) {
        genes[machine] = static_cast<Gene>((genes[machine] + turn) % problem.pattern_of(machine).options());
    }
}

class Homecoming {
public:
    Homecoming(const Problem& problem, Genes& genes)
        : problem_(&problem), genes_(&genes), load_(problem.cells()) {
        problem.fill_load(genes, load_.data());
        score_ = problem.score_load(load_.data());
    }

    // Sends a machine back, and maybe another to the option given, unless that makes the plan worse.
    bool attempt(int machine, int other = -1, int other_to = kNoOption) {
        const int from = set(machine, problem_->machine(machine).current);
        const int other_from = other < 0 ? kNoOption : set(other, other_to);
        const Score score = problem_->score_load(load_.data());
        const Score within_rounding{.overload = score.overload,
                                    .objective = (score.objective * (1 - 1e-12)) - 1e-24};
        if (!(score_ < within_rounding)) {
            score_ = std::min(score_, score);
            return true;
        }
        set(machine, from);
        if (other >= 0) set(other, other_from);
        return false;
    }

private:
    int set(int machine, int option) {
        problem_->move(load_.data(), machine, (*genes_)[machine], option);
        return std::exchange((*genes_)[machine], static_cast<Gene>(option));
    }

    const Problem* problem_;
    Genes* genes_;
    Array<double> load_;
    Score score_;
};

// One pass. A machine whose place was taken by an equal one trades back with it.
bool send_home(const Problem& problem, Genes& genes, std::span<const double> sizes) {
    std::map<std::pair<int, double>, std::vector<int>> moved_to;
    for (const int machine : problem.movable()) {
        if (problem.is_move(machine, genes[machine]) == 0) continue;
        moved_to[{problem.pattern_of(machine).anchor(genes[machine]), sizes[machine]}].push_back(machine);
    }
    if (moved_to.empty()) return false;
    Homecoming homecoming(problem, genes);
    bool changed = false;
    for (const int machine : problem.movable()) {
        if (!can_return(problem, genes, machine)) continue;
        bool home = homecoming.attempt(machine);
        const Pattern& pattern = problem.pattern_of(machine);
        auto& stand_ins = moved_to[{pattern.anchor(problem.machine(machine).current), sizes[machine]}];
        for (int i = count_of(stand_ins) - 1, tried = 0; i >= 0 && tried < kStandInsTried && !home;
             --i, ++tried) {
            const int other = stand_ins[i];
            const int option = problem.pattern_of(other).option_anchored_at(pattern.anchor(genes[machine]));
            const bool is_away = other != machine && problem.is_move(other, genes[other]) != 0;
            home = is_away && problem.allows(other, option) && homecoming.attempt(machine, other, option);
            if (home || !is_away) stand_ins.erase(stand_ins.begin() + i);
        }
        changed |= home;
    }
    return changed;
}

}  // namespace

Genes random_plan(const Problem& problem, Rng& rng) {
    Genes genes(problem.machines());
    for (int machine = 0; machine < problem.machines(); ++machine)
        genes[machine] = rng.pick(problem.options(machine));
    limit_moves(problem, genes, rng);
    return genes;
}

Genes within_options(const Problem& problem, Genes genes, Rng& rng) {
    for (int machine = 0; machine < problem.machines(); ++machine) {
        if (!problem.allows(machine, genes[machine])) genes[machine] = rng.pick(problem.options(machine));
    }
    return genes;
}

void limit_moves(const Problem& problem, std::span<Gene> genes, Rng& rng) {
    if (!problem.moves_limited()) return;
    std::vector<int> away;
    for (int machine = 0; machine < problem.machines(); ++machine) {
        if (can_return(problem, genes, machine)) away.push_back(machine);
    }
    for (int excess = problem.moves(genes) - problem.max_moves(); excess > 0; --excess) {
        std::swap(away[rng.below(count_of(away))], away.back());
        genes[away.back()] = static_cast<Gene>(problem.machine(away.back()).current);
        away.pop_back();
    }
}

Genes without_idle_moves(const Problem& problem, Genes genes, std::span<const double> sizes) {
    if (problem.rotation_symmetric()) rotate_home(problem, genes);
    while (send_home(problem, genes, sizes)) {
    }
    return genes;
}

}  // namespace pmsp
