#pragma once

#include "model/rng.hpp"
#include "visits/move.hpp"

namespace pmsp::visits {

// Draws the random moves of annealing, among the visits that one thread may move.
class Proposals {
public:
    explicit Proposals(Move& move) : move_(&move), state_(&move.state()), model_(state_->model) {}

    // Begins an epoch with these visits, which must outlive it. Exchanges look for partners on the days that
    // the visits have now. `near_share` of the moves go only a few days.
    void begin(std::span<const int> visits, double near_share);
    // Builds a random move around `visit`. False if it came to nothing; the caller drops it.
    bool propose(int visit, Rng& rng);

private:
    int draw_day(int visit, Rng& rng) const;
    bool shift_series(int visit, Rng& rng);
    bool shift_stop(int visit, Rng& rng);
    bool shift_run(int visit, Rng& rng);
    bool ride(int visit, Rng& rng);
    bool exchange(int visit, Rng& rng);
    bool make_room(int visit, Rng& rng);
    std::pair<int, int> days_within_gaps(int visit) const;
    bool join_line_stop(int visit, Rng& rng);
    bool shift_line_stop(int visit, Rng& rng);
    bool empty_line_stop(int visit, Rng& rng);
    // The visits that begin with this one's line stop, if their downtime is at least `least_downtime`.
    void gather_line_stop(int visit, double least_downtime);
    // Another day, nearest to `near`, on which the visit's asset or else its line stops; or kNone.
    int other_stop(int visit, int near, bool of_line) const;
    const Order& order_of(int visit) const { return model_->orders()[model_->visit(visit).first_order]; }

    Move* move_;
    State* state_;
    const Model* model_;
    std::span<const int> visits_;
    std::vector<int> keys_;
    std::vector<int> gathered_;
    Lists by_craft_and_day_;  // into `visits_`
    double near_share_ = 0;
};

}  // namespace pmsp::visits
