#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "model/array.hpp"

namespace pmsp::people {

// Times are minutes from 0. This is later than all of them, and the sum of two times still fits an int.
inline constexpr int kNever = 1 << 29;
inline constexpr int kDay = 24 * 60;

// The tables of `pmsp.solving.people.model.Model`, row by row. Each is in the order of its first column.
struct Tables {
    std::span<const int> spans;  // calendar, begin, end
    std::span<const int> teams;  // size, the calendar of its shifts or -1
    std::span<const int> arcs;   // need, team, calendar, whether it is their own craft
    std::span<const int> jobs;   // earliest start, latest start, latest end, asset
    std::span<const int> rows;   // job, length
    std::span<const int> seats;  // row, need, count
    std::span<const int> links;  // job, an earlier job that must end first
};

struct Span {
    int begin;
    int end;
};
// In order of time. No two touch, so work may stop wherever one ends.
using Calendar = std::vector<Span>;

// People with the same skills and shifts. They are counted, and get their names afterwards.
struct Team {
    int size;
    int calendar;
};

// A team that can meet a need, and when it is in and qualified.
struct Arc {
    int team;
    int calendar;
    bool is_own_craft;
};

// Places in a row's crew that one need describes.
struct Seat {
    int row;
    int need;
    int count;
};

// The work of one crew. With no seats it is a wait.
struct Row {
    int job;
    int length;
    int first_seat = 0;
    int end_seat = 0;
};

struct Job {
    int earliest;
    int latest_start;
    int latest_end;
    int asset;
    int length = 0;         // of its longest row
    std::int64_t work = 0;  // man-minutes
    int first_row = 0, end_row = 0;
    int first_seat = 0, end_seat = 0;
    std::vector<int> before, after;
};

// Some people of one team in one seat, for a while.
struct Stretch {
    int seat;
    int team;
    int count;
    int begin;
    int end;
    bool is_own_craft = true;
};

// When each job starts and ends, and who does it. A job that has no people starts at -1.
struct Timetable {
    std::vector<int> starts;
    std::vector<int> ends;
    std::vector<Stretch> stretches;
};

// Jobs with lengths, crews, windows and links, and teams with skills and shifts.
struct Model {
    // Throws std::invalid_argument if the tables do not fit together.
    explicit Model(const Tables& tables);

    // The same with time running backwards: t here is `horizon` - t there. Everyone is in before time 0.
    Model mirrored() const;
    // Whether everyone is in all the time, each job's crews leave together, and no job has a deadline.
    bool is_steady() const;

    std::span<const Seat> seats_of(const Job& job) const {
        return std::span(seats).subspan(job.first_seat, job.end_seat - job.first_seat);
    }

    std::vector<Calendar> calendars;
    std::vector<Team> teams;
    std::vector<std::vector<Arc>> needs;  // those first whom other work can best spare
    std::vector<Job> jobs;                // each after all that it waits for
    std::vector<Row> rows;
    std::vector<Seat> seats;
    int horizon = 0;  // the end of the last shift
    int grain = 0;    // divides every length, earliest start, and begin and end of a shift
};

// Throws std::invalid_argument unless the condition holds.
void require(bool condition);

// Calls take(row) for each row of a table with so many columns, after checking its size.
template <class Take>
void for_each_row(std::span<const int> table, std::size_t columns, Take take) {
    require(table.size() % columns == 0);
    for (std::size_t at = 0; at < table.size(); at += columns) take(table.subspan(at, columns));
}

// Whether 0 <= index < the size of the range.
template <class Range>
bool is_in(int index, const Range& range) {
    return index >= 0 && index < count_of(range);
}

}  // namespace pmsp::people
