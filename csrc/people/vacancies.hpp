#pragma once

#include "people/profile.hpp"

namespace pmsp::people {

// When and by whom a job may be done.
struct Wish {
    int earliest = 0;
    int latest_start = kNever;
    int latest_end = kNever;
    // It may not stop at the end of a shift.
    bool whole = false;
    // Only people of the row's own craft.
    bool own_craft = false;
    // For each of its seats, who is asked first: a bit for each arc of the need, modulo 64. After them come
    // those whom other work can best spare. Placing the job sets the bits of those who begin it.
    std::span<std::uint64_t> likings;
    // For each team, the times at which it may start the job. An empty span bars it. With none, all may.
    std::span<const Span> starts;
};

// Some seats that must be filled at the same time. It finds the first such time, and who fills them.
class Vacancies {
public:
    // The model must outlive it.
    explicit Vacancies(const Model& model) : model_(&model), taken_(model.teams.size()) {}

    // The seats of a job that has `done` minutes behind it, in the stretches `before`. The profiles and the
    // wish must last until the next call.
    void open(std::span<const Profile> profiles, const Wish& wish, Span seats, int done,
              std::span<const Stretch> before);

    // The first time from `time` to `latest` at which all are filled, or kNever.
    int fill_from(int time, int latest);

    // Once they are filled: appends one row's stretches from `time`, and returns when they stop.
    int take(int row, int time, std::vector<Stretch>& stretches);
    // Once they are filled: sets the wish's likings to who was taken.
    void set_likings();

    std::int64_t work() const { return work_; }

private:
    // What one team can give to one seat, at the time that is being tried.
    struct Offer {
        const Arc* arc;
        int free = -1;  // -1 until it is asked
        int until = 0;  // when they would stop
        int rises = 0;  // no more are free before this time
        int taken = 0;
    };
    struct Vacancy {
        int seat;
        int length;
        int missing;
        int first_offer, end_offer;
        bool is_seen = false;
    };

    std::span<Offer> offers_of(const Vacancy& vacancy) {
        return std::span(offers_).subspan(vacancy.first_offer, vacancy.end_offer - vacancy.first_offer);
    }
    Span starts_of(int team) const {
        return is_first_part_ && !wish_->starts.empty() ? wish_->starts[team] : Span{0, kNever};
    }
    int enough_from(const Vacancy& vacancy, int time, int latest);
    int next_rise(const Vacancy& vacancy, int time, int latest);
    void move_on(int time);
    int ask(Offer& offer, int length, int time);
    int first_fit(const Arc& arc, int length, int count, int time, int latest);
    bool fill_at(int time);
    bool make_room(Vacancy& vacancy, int time);

    const Model* model_;
    std::span<const Profile> profiles_;
    const Wish* wish_ = nullptr;
    bool is_first_part_ = true;
    std::vector<Vacancy> vacancies_;
    std::vector<Offer> offers_;
    std::vector<int> taken_;  // by team
    std::int64_t work_ = 0;
};

}  // namespace pmsp::people
