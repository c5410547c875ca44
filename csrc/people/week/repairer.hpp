#pragma once

#include "model/rng.hpp"
#include "people/week/state.hpp"

namespace pmsp::people {

// Improves a week of its own, for one thread: it clears a few people's days and fills them again.
class Repairer {
public:
    // With nothing seated. Both must outlive it.
    Repairer(const Model& model, const Terms& terms);

    const State& state() const { return state_; }

    // Seats a job that is wanting on the cheapest day with room, if that is better than where it is.
    void offer(int job);

    // Tries one change, and returns whether it is good. It is taken back unless it is good and `keeps`.
    // While `packs`, a change that is made for a wanting job may gather free time at the cost of comfort.
    bool repair(Rng rng, bool packs, bool keeps);

private:
    // Which of the cleared people gets a job: who is free soonest, or the first with room in some order.
    enum Asking { kSoonest, kInTurn, kAtRandom, kLeastBusy, kAskings };
    struct Turn {
        int rank;
        double key;
        int job;
        bool is_new = false;  // it was not among those cleared
        auto operator<=>(const Turn&) const = default;
    };

    int pick_wanting(Rng& rng) const;
    int pick_person(int job, int day, Rng& rng) const;
    void clear_for(int job, int day, Rng& rng);
    void clear(int person, int day, Rng& rng);
    // Gives up once a job that ranks above `best_gain` finds no room.
    void refill(int focus, int best_gain, Rng& rng);
    // On the cheapest day with room. With `nearby`, only by the people and on the days that were cleared.
    bool insert(int job, bool nearby, Rng& rng);
    void line_up(int day, Rng& rng);
    bool insert_on(int job, Choice choice, bool nearby);
    // Lets a person take the job, if they have the time.
    void join(int job, int person, int day);
    bool is_cleared(int day) const { return std::ranges::count(days_, day) > 0; }

    const Model* model_;
    const Terms* terms_;
    State state_;
    std::vector<int> people_, days_;  // that were cleared
    // The chances that this change clears a job that is one person's, and one that is shared.
    double clears_own_ = 1, clears_shared_ = 1;
    // How this change seats a job: with its asset's people first, and now and then on a dearer day.
    bool follows_asset_ = true, may_pay_ = false;
    Asking asking_ = kSoonest;
    std::vector<Span> starts_;  // by person: empty but for those in `joined_`
    std::vector<int> joined_;
    std::vector<Turn> turns_;
    std::vector<std::pair<std::array<int, 3>, Choice>> choices_;
};

}  // namespace pmsp::people
