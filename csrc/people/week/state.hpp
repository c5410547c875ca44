#pragma once

#include <array>

#include "people/week/terms.hpp"

namespace pmsp::people {

// Where one job is. It is unseated while `day` is -1.
struct Booking {
    int day = -1;
    int last_day = -1;
    int price = 0;
    Span times{-1, -1};
    std::vector<Stretch> stretches;
};

// By how much a week has got worse since `State::begin`. The terms count in this order.
struct Change {
    // By rank: the work that is left out, then the prices of the days. Only its sign means anything.
    std::int64_t ranked = 0;
    // Man-minutes outside people's own craft.
    std::int64_t other_craft = 0;
    // For each asset its days, its people and the waits between its jobs; and the pauses within a job.
    std::int64_t scatter = 0;
    // The squares of each person's hours in the week and on each day, over the hours that they are in.
    std::int64_t uneven_weeks = 0, uneven_days = 0;
};

// A week that is being changed. Its lists are sorted, so all that it answers depends on the bookings alone,
// and not on the changes that led to them.
class State {
public:
    // With nothing seated. Both must outlive it.
    State(const Model& model, const Terms& terms);

    const Booking& booking(int job) const { return bookings_[job]; }
    bool is_seated(int job) const { return bookings_[job].day >= 0; }
    const std::vector<int>& jobs_of(int person, int day) const { return cells_[cell_of(person, day)].jobs; }
    int free_minutes(int person, int day) const {
        return terms_->minutes[day][person] - cells_[cell_of(person, day)].minutes;
    }
    // The shares of the person's week and of that day that are taken, added up.
    double busy_share(int person, int day) const {
        return (week_minutes_[person] / (terms_->week_minutes[person] + 1.0)) +
               (cells_[cell_of(person, day)].minutes / (terms_->minutes[day][person] + 1.0));
    }
    // As (rank, job): those that could be seated and are not, or are not on a cheapest day.
    const std::vector<std::pair<int, int>>& wanting() const { return wanting_; }

    // Seats an unseated job as early as the wish, its links and its rivals allow. False if they do not.
    bool seat(int job, Choice choice, Wish wish);
    // Unseats a job and all that wait for it.
    void unseat(int job);

    // Starts a change, which `undo` takes back whole.
    void begin();
    Change change();
    void undo();
    // The jobs that the change has unseated or seated.
    std::span<const int> touched() const { return touched_; }

    Timetable timetable() const;
    std::int64_t work() const { return board_.work() + work_; }

private:
    struct Cell {
        int minutes = 0;
        std::vector<int> jobs;
    };

    std::size_t cell_of(int person, int day) const {
        return (static_cast<std::size_t>(person) * terms_->days) + day;
    }
    void touch(int job);
    // Enters a job's booking in the lists and sums, or with -1 takes it out.
    void count(int job, int sign);
    std::int64_t scatter_of(int asset);
    std::int64_t ranked_change();

    const Model* model_;
    const Terms* terms_;
    Board board_;
    std::vector<Booking> bookings_;
    std::vector<Cell> cells_;
    std::vector<int> week_minutes_;  // by person
    std::vector<std::pair<int, int>> wanting_;

    Change change_;
    std::vector<int> touched_, touched_assets_;
    std::vector<Booking> before_;  // of the touched jobs
    std::vector<std::uint8_t> is_touched_;
    Booking trial_;
    std::vector<std::array<int, 3>> visits_;
    std::vector<int> people_;
    std::vector<std::pair<int, std::int64_t>> by_level_;
    std::int64_t work_ = 0;
};

}  // namespace pmsp::people
