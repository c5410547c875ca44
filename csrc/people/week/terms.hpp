#pragma once

#include "people/board.hpp"

namespace pmsp::people {

// What a week adds to a model, as `Tables` are given.
struct WeekTables {
    std::span<const int> day_starts;  // for each team: when each of its days begins, and the last one ends
    std::span<const int> ranks;       // for each job
    std::span<const int> choices;     // job, day, price; the cheapest first
    std::span<const int> rivals;      // job, a job that it may not share a day with; both ways round
};

struct Choice {
    int day;
    int price;
    int last_day =
        0;  // on which the job would end if it were the only one. Each later day adds 1 to the price
};

struct WeekJob {
    int rank = 0;  // 0 is required. None gives way to a higher number
    std::vector<Choice> choices;
    std::vector<int> rivals;
    bool is_whole = false;  // it fits one shift, so it may not be split
    int last_day = kNever;  // keeps an optional job from living off the next week's hours
    int shortest = 0;       // the length of its shortest seat
};

// The days that each job may take, and what it is worth. Every team is one person.
struct Terms {
    // Leaves out the choices on which a job could not be seated if it were the only one. Throws
    // std::invalid_argument if the tables do not fit the model.
    Terms(const Model& model, const WeekTables& tables);

    // The day that a person's time belongs to.
    int day_of(int person, int time) const;
    // The day on which a job ends that begins on `day`.
    int last_day_of(int day, Span times, std::span<const Stretch> stretches) const;
    // The job on that day, by anyone.
    Wish wish_for(const Model& model, int job, int day) const;

    int days = 0;
    std::vector<std::vector<Span>> day_spans;  // by day and person
    std::vector<std::vector<int>> minutes;     // by day and person: how long they are in
    std::vector<int> week_minutes;             // by person, on the days that jobs may choose
    std::vector<WeekJob> jobs;
    std::vector<std::vector<int>> jobs_of_asset;  // empty for an asset with very many
};

}  // namespace pmsp::people
