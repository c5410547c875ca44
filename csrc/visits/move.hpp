#pragma once

#include "visits/state.hpp"

namespace pmsp::visits {

// Where the visits go that a move pushes, and what they take along.
enum class PushTo {
    kNearestDay,  // each takes the rest of its asset's work of that day
    kAssetStop,   // each goes alone, and pushed visits land where their asset stops anyway
    kLineStop     // as kNearestDay, and pushed visits land where their line stops anyway
};

// What one thread judges moves by, and may touch.
struct Terms {
    Weights weights;
    bool counts_loads = true;           // false leaves the loads stale, for stages that ignore them
    bool stops_can_gain = true;         // false lets a move be refused on its loads alone
    bool makes_room = false;            // whether to propose chains of moves into full days
    std::span<const std::uint8_t> own;  // the days that it may touch; empty for all
};

// Builds a move of several visits, then makes it or takes it back. One thread's tool.
class Move {
public:
    explicit Move(State& state) : state_(&state), model_(state.model) {}

    State& state() const { return *state_; }
    const Terms& terms() const { return terms_; }
    void set_terms(const Terms& terms) { terms_ = terms; }
    // The sum of the changes of overload that moves have made since it was set.
    double& overload_change() { return overload_change_; }

    // Whether the visit may leave its day, and this thread may take it away.
    bool can_leave(int visit) const {
        const Visit& details = model_->visit(visit);
        return state_->may_move[details.group] != 0 && owns(details, state_->days[visit]);
    }
    // Whether the visit may begin on `day`, and this thread may put it there.
    bool can_enter(const Visit& visit, int day) const {
        return model_->allows(visit, day) && owns(visit, day);
    }

    // These add to the move. After one has returned false, the move can only be dropped.
    bool add(int visit, int day);
    bool add_with_stop(int visit, int day);
    bool add_option(int series, int option);
    // Adds a visit that is not yet in the move, whatever its rules say.
    void force(int visit, int day);
    // Adds the least moves of other visits that keep every gap within its limits.
    bool push_neighbours(PushTo target);

    // Makes the move if it raises the weighted cost by less than `threshold`. Either way, a new move begins.
    bool make(double threshold);
    // The change of cost that the move would make. The move is dropped.
    Cost price();
    void drop();

private:
    struct Step {
        int visit;
        int from;
        int to;
    };

    bool owns(const Visit& visit, int day) const;
    bool take_companions(int visit, int day);
    int pushed_day(const Visit& visit, int from, int to, PushTo target) const;
    void shift_loads(Cost& cost);
    void shift_stops(bool forwards, Cost& cost);
    void take_back();

    State* state_;
    const Model* model_;
    Terms terms_;
    Array<Step> steps_;
    Undo undo_;
    double overload_change_ = 0;
};

}  // namespace pmsp::visits
