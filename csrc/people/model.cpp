#include "people/model.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>

namespace pmsp::people {
namespace {

using Cells = std::span<const int>;

constexpr int kLongest = 1 << 22;  // of a row, and of the horizon
constexpr int kMostPeople = 1 << 20;

void read_people(Model& model, const Tables& tables) {
    auto& calendars = model.calendars;
    for_each_row(tables.spans, 3, [&](Cells span) {
        if (span[0] == count_of(calendars)) calendars.emplace_back();
        require(is_in(span[0], calendars) && span[1] >= 0 && span[1] < span[2] && span[2] <= kLongest);
        require(calendars[span[0]].empty() || calendars[span[0]].back().end < span[1]);
        calendars[span[0]].push_back({span[1], span[2]});
        model.horizon = std::max(model.horizon, span[2]);
        model.grain = std::gcd(model.grain, std::gcd(span[1], span[2]));
    });
    for_each_row(tables.teams, 2, [&](Cells team) {
        require(team[0] >= 0 && team[0] <= kMostPeople && (team[1] == -1 || is_in(team[1], calendars)));
        model.teams.push_back({team[0], team[1]});
    });
    for_each_row(tables.arcs, 4, [&](Cells arc) {
        require(is_in(arc[0], model.needs) && is_in(arc[1], model.teams) && is_in(arc[2], calendars));
        require(model.teams[arc[1]].calendar >= 0);
        if (model.teams[arc[1]].size > 0) model.needs[arc[0]].push_back({arc[1], arc[2], arc[3] != 0});
    });
}

void read_jobs(Model& model, const Tables& tables) {
    auto& jobs = model.jobs;
    auto& rows = model.rows;
    auto& seats = model.seats;
    for_each_row(tables.jobs, 4, [&](Cells job) {
        require(job[0] >= 0 && job[0] <= kNever && job[3] >= 0 && job[3] < count_of(tables.jobs) / 4);
        require(std::min(job[1], job[2]) >= -kNever && std::max(job[1], job[2]) <= kNever);
        jobs.push_back({.earliest = job[0],
                        .latest_start = job[1],
                        .latest_end = job[2],
                        .asset = job[3],
                        .before = {},
                        .after = {}});
        model.grain = std::gcd(model.grain, job[0]);
    });
    for_each_row(tables.rows, 2, [&](Cells row) {
        require(is_in(row[0], jobs) && (rows.empty() || rows.back().job <= row[0]));
        require(row[1] >= 0 && row[1] <= kLongest);
        Job& job = jobs[row[0]];
        if (job.end_row == 0) job.first_row = count_of(rows);
        rows.push_back({row[0], row[1]});
        job.end_row = count_of(rows);
        job.length = std::max(job.length, row[1]);
        model.grain = std::gcd(model.grain, row[1]);
    });
    for_each_row(tables.seats, 3, [&](Cells seat) {
        require(is_in(seat[0], rows) && (seats.empty() || seats.back().row <= seat[0]));
        require(is_in(seat[1], tables.seats) && seat[2] > 0 && seat[2] <= kMostPeople);
        Row& row = rows[seat[0]];
        Job& job = jobs[row.job];
        require(row.length > 0);
        if (row.end_seat == 0) row.first_seat = count_of(seats);
        if (job.end_seat == 0) job.first_seat = count_of(seats);
        seats.push_back({seat[0], seat[1], seat[2]});
        row.end_seat = job.end_seat = count_of(seats);
        job.work += std::int64_t{seat[2]} * row.length;
        model.needs.resize(std::max<std::size_t>(model.needs.size(), seat[1] + 1));
    });
    for_each_row(tables.links, 2, [&](Cells link) {
        require(is_in(link[0], jobs) && link[1] >= 0 && link[1] < link[0]);
        jobs[link[0]].before.push_back(link[1]);
        jobs[link[1]].after.push_back(link[0]);
    });
}

}  // namespace

void require(bool condition) {
    if (!condition) throw std::invalid_argument("the tables of people and jobs do not fit together");
}

Model::Model(const Tables& tables) {
    read_jobs(*this, tables);
    read_people(*this, tables);
    grain = std::max(grain, 1);
}

Model Model::mirrored() const {
    Model mirror = *this;
    for (Calendar& calendar : mirror.calendars) {
        std::ranges::reverse(calendar);
        for (Span& span : calendar) span = {horizon - span.end, horizon - span.begin};
        if (calendar.back().end < horizon) calendar.push_back({horizon, horizon});
        calendar.back().end = kNever / 2;
    }
    for (Job& job : mirror.jobs) {
        std::swap(job.before, job.after);
        job.earliest = std::max(0, horizon - std::min(job.latest_end, job.latest_start + job.length));
        job.latest_start = job.latest_end = kNever;
    }
    return mirror;
}

bool Model::is_steady() const {
    const auto is_always = [&](const Arc& arc) {
        return calendars[arc.calendar][0].begin == 0 && calendars[arc.calendar][0].end == horizon;
    };
    return std::ranges::all_of(needs,
                               [&](const auto& arcs) { return std::ranges::all_of(arcs, is_always); }) &&
           std::ranges::all_of(
               seats,
               [&](const Seat& seat) { return rows[seat.row].length == jobs[rows[seat.row].job].length; }) &&
           std::ranges::all_of(
               jobs, [](const Job& job) { return std::min(job.latest_start, job.latest_end) == kNever; });
}

}  // namespace pmsp::people
