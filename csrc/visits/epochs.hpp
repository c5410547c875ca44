#pragma once

#include <memory>

#include "search/control.hpp"
#include "visits/path.hpp"
#include "visits/proposals.hpp"

namespace pmsp::visits {

// What to do in one epoch.
struct Epoch {
    Terms terms;
    double temperature = 0;
    std::span<const double> heat;  // a factor on the temperature for each cluster; empty for none
    double sweeps = 1;             // proposals for each visit that can move
    double near_share = 0;         // of moves that go only a few days
    double path_share = 0;         // of the groups, which are re-planned as shortest paths afterwards
    bool is_split = false;         // into zones, if the plan is large enough
    double overload = 0;  // if positive: the plan's overload, whose visits get most of the proposals.
                          // The epoch ends when none is left.
};

// Runs epochs of annealing on several threads, with a result that does not depend on their number.
//
// A split epoch cuts the periods into zones and deals the assets out among them. Each zone's worker moves
// only its own assets, and only between its own days, so no two touch the same load, stop or gap. The number
// of zones depends on the plan's size alone. The cuts and the deal change with every epoch.
class Epochs {
public:
    Epochs(State& state, Control& control, std::uint64_t seed, int threads);

    // Call after `State::may_move` has changed.
    void find_movable();
    int movable() const { return count_of(movable_); }
    // Returns whether any move was made. The state's loads must be up to date.
    bool run(const Epoch& epoch);
    // Re-plans one group as shortest paths, and returns whether it moved.
    bool improve(int group, const Terms& terms);

private:
    struct Worker {
        explicit Worker(State& state) : move(state), proposals(move), paths(move) {}

        Move move;
        Proposals proposals;
        PathFinder paths;
        std::vector<std::uint8_t> own;
        std::vector<int> visits;
        std::vector<int> troubled;
        bool moved = false;
    };

    void deal_clusters(int zones);
    void work(int zone, const Epoch& epoch);
    void anneal(Worker& worker, double proposals, const Epoch& epoch, Rng& rng);

    State* state_;
    const Model* model_;
    Control* control_;
    Rng rng_;
    int threads_;
    int zones_ = 1;
    std::uint64_t epoch_seed_ = 0;
    std::vector<int> movable_;
    std::vector<int> zone_of_;  // by cluster
    std::vector<std::unique_ptr<Worker>> workers_;
};

}  // namespace pmsp::visits
