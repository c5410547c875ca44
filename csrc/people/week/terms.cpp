#include "people/week/terms.hpp"

namespace pmsp::people {
namespace {

// An "asset" with more is a whole area, whose work need not be together.
constexpr std::size_t kMostJobsTogether = 40;
constexpr int kUsualShift = 8 * 60;
constexpr int kLastOfTheWeek = 6;

void read_days(Terms& terms, const Model& model, std::span<const int> day_starts) {
    const int people = count_of(model.teams);
    require(people > 0 && count_of(day_starts) >= 2 * people);
    terms.days = (count_of(day_starts) / people) - 1;
    terms.day_spans.resize(terms.days);
    terms.minutes.resize(terms.days);
    int person = 0;
    for_each_row(day_starts, terms.days + 1, [&](std::span<const int> starts) {
        require(person < people && model.teams[person].size == 1 && starts[0] >= 0 && starts.back() < kNever);
        const int calendar = model.teams[person++].calendar;
        for (int day = 0; day < terms.days; ++day) {
            require(starts[day] < starts[day + 1]);
            terms.day_spans[day].push_back({starts[day], starts[day + 1]});
            int& minutes = terms.minutes[day].emplace_back(0);
            if (calendar < 0) continue;
            const Calendar& shifts = model.calendars[calendar];
            auto span = std::ranges::upper_bound(shifts, starts[day], {}, &Span::end);
            for (; span != shifts.end() && span->begin < starts[day + 1]; ++span) {
                minutes += std::min(span->end, starts[day + 1]) - std::max(span->begin, starts[day]);
            }
        }
    });
}

void keep_possible_choices(Terms& terms, const Model& model, int last_day) {
    Board board(model);
    std::vector<Stretch> stretches;
    // The day on which the job would end, or -1 if it cannot be seated.
    const auto end_of = [&](int job, int day, const Wish& wish) {
        const Span times = board.place(job, wish, stretches);
        const int found = times.begin < 0 ? -1 : terms.last_day_of(day, times, stretches);
        board.release(stretches);
        stretches.clear();
        return found;
    };
    for (int index = 0; index < count_of(model.jobs); ++index) {
        const Job& job = model.jobs[index];
        WeekJob& own = terms.jobs[index];
        own.shortest = job.length;
        for (const Seat& seat : model.seats_of(job))
            own.shortest = std::min(own.shortest, model.rows[seat.row].length);
        const auto keep_possible = [&](std::vector<Choice> choices) {
            for (Choice& each : choices)
                each.last_day = end_of(index, each.day, terms.wish_for(model, index, each.day));
            std::erase_if(choices, [](const Choice& each) { return each.last_day < 0; });
            return choices;
        };
        own.is_whole = true;
        std::vector<Choice> possible = keep_possible(own.choices);
        // Only a longer job is split because the shifts that would hold it are on days that it cannot have.
        const Wish any_day{.latest_start = (last_day + 2) * kDay, .whole = true, .likings = {}, .starts = {}};
        if (possible.empty() && (job.length > kUsualShift || end_of(index, 0, any_day) < 0)) {
            own.is_whole = false;
            possible = keep_possible(own.choices);
        }
        if (own.rank > 0 && !possible.empty()) {
            own.last_day =
                std::max(kLastOfTheWeek, std::ranges::min(possible, {}, &Choice::last_day).last_day);
            std::erase_if(possible, [&](const Choice& each) {
                return each.last_day > std::max(own.last_day, each.day);
            });
        }
        own.choices = possible;
    }
}

}  // namespace

Terms::Terms(const Model& model, const WeekTables& tables)
    : jobs(model.jobs.size()), jobs_of_asset(model.jobs.size()) {
    read_days(*this, model, tables.day_starts);
    require(tables.ranks.size() == jobs.size());
    for (int job = 0; job < count_of(jobs); ++job) {
        require(tables.ranks[job] >= 0 && tables.ranks[job] <= count_of(jobs));
        jobs[job].rank = tables.ranks[job];
        jobs_of_asset[model.jobs[job].asset].push_back(job);
    }
    for (std::vector<int>& own : jobs_of_asset) {
        if (own.size() > kMostJobsTogether) own.clear();
    }
    int last_day = 0;
    for_each_row(tables.choices, 3, [&](std::span<const int> choice) {
        require(is_in(choice[0], jobs) && is_in(choice[1], day_spans) && choice[2] >= 0 &&
                choice[2] < kNever);
        jobs[choice[0]].choices.push_back({choice[1], choice[2]});
        last_day = std::max(last_day, choice[1]);
    });
    for_each_row(tables.rivals, 2, [&](std::span<const int> pair) {
        require(is_in(pair[0], jobs) && is_in(pair[1], jobs));
        jobs[pair[0]].rivals.push_back(pair[1]);
    });
    week_minutes.resize(model.teams.size());
    for (int day = 0; day <= last_day; ++day) {
        for (int person = 0; int& own : week_minutes) own += minutes[day][person++];
    }
    keep_possible_choices(*this, model, last_day);
}

int Terms::day_of(int person, int time) const {
    const int day = std::min(time / kDay, days - 1);
    return day > 0 && time < day_spans[day][person].begin ? day - 1 : day;
}

int Terms::last_day_of(int day, Span times, std::span<const Stretch> stretches) const {
    if (stretches.empty()) return std::max(day, (times.end - 1) / kDay);
    for (const Stretch& each : stretches) day = std::max(day, day_of(each.team, each.end - 1));
    return day;
}

Wish Terms::wish_for(const Model& model, int job, int day) const {
    const Job& own = model.jobs[job];
    // Only a night shift can start a job after its day's midnight.
    const int last_day = own.first_seat == own.end_seat ? day : day + 1;
    return {.earliest = std::max(own.earliest, day * kDay),
            .latest_start = std::min(own.latest_start, ((last_day + 1) * kDay) - 1),
            .latest_end = own.latest_end,
            .whole = jobs[job].is_whole,
            .likings = {},
            .starts = day_spans[day]};
}

}  // namespace pmsp::people
