#pragma once

#include "people/vacancies.hpp"

namespace pmsp::people {

// Who is free when. It gives a job the earliest start at which all its crews can be seated.
class Board {
public:
    // The model must outlive the board.
    explicit Board(const Model& model);

    // Frees everyone.
    void clear() { profiles_ = empty_; }

    // Books the job, and appends its stretches. Returns its start and end, or a start of -1 with nothing
    // changed. A crew stops only where one of its shifts ends, and goes on as soon as it can be seated again.
    Span place(int job, const Wish& wish, std::vector<Stretch>& stretches);

    // Books stretches that `place` once gave, and frees them.
    void book(std::span<const Stretch> stretches) { add(stretches, -1); }
    void release(std::span<const Stretch> stretches) { add(stretches, 1); }

    // Roughly the nanoseconds spent so far. Budgets count these, not the clock, so that runs repeat.
    std::int64_t work() const { return 2 * (work_ + vacancies_.work()); }

private:
    void add(std::span<const Stretch> stretches, int sign);
    // Books the filled seats of one row from `time`, and returns when they stop.
    int book_row(int row, int time, std::vector<Stretch>& stretches);

    const Model* model_;
    std::vector<Profile> empty_, profiles_;
    Vacancies vacancies_;
    std::vector<int> first_stops_;  // by row of the job
    std::int64_t work_ = 0;
};

}  // namespace pmsp::people
