#include "people/week/state.hpp"

#include <utility>

namespace pmsp::people {
namespace {

// In minutes of waiting: a further day at an asset, a further person there, and the most that a wait counts.
constexpr int kAssetDay = 480, kAssetPerson = 120, kLongestWait = 120;

template <class T>
void set_member(std::vector<T>& sorted, const T& value, bool is_member) {
    const auto at = std::ranges::lower_bound(sorted, value);
    const bool was_member = at != sorted.end() && *at == value;
    if (is_member && !was_member) sorted.insert(at, value);
    if (was_member && !is_member) sorted.erase(at);
}

// Adds to the minutes, and returns by how much their weighted square has grown.
std::int64_t add_minutes(int& minutes, int more, int available) {
    const auto square = [&] { return 64LL * minutes * minutes / std::max(available, 60); };
    const std::int64_t before = square();
    minutes += more;
    return square() - before;
}

}  // namespace

State::State(const Model& model, const Terms& terms)
    : model_(&model),
      terms_(&terms),
      board_(model),
      bookings_(model.jobs.size()),
      cells_(model.teams.size() * terms.days),
      week_minutes_(model.teams.size()),
      is_touched_(model.jobs.size()) {
    for (int job = 0; job < count_of(model.jobs); ++job) {
        if (!terms.jobs[job].choices.empty()) wanting_.emplace_back(terms.jobs[job].rank, job);
    }
    std::ranges::sort(wanting_);
}

bool State::seat(int job, Choice choice, Wish wish) {
    for (const int first : model_->jobs[job].before) {
        if (!is_seated(first)) return false;
        wish.earliest = std::max(wish.earliest, bookings_[first].times.end);
    }
    trial_.stretches.clear();
    trial_.times = board_.place(job, wish, trial_.stretches);
    if (trial_.times.begin < 0) return false;
    trial_.day = choice.day;
    trial_.last_day = terms_->last_day_of(choice.day, trial_.times, trial_.stretches);
    trial_.price = choice.price + std::max(0, trial_.last_day - choice.last_day);
    const auto clashes = [&](int rival) {
        return bookings_[rival].day <= trial_.last_day && trial_.day <= bookings_[rival].last_day;
    };
    const WeekJob& terms = terms_->jobs[job];
    if (trial_.last_day > std::max(terms.last_day, choice.day) ||
        std::ranges::any_of(terms.rivals, clashes)) {
        board_.release(trial_.stretches);
        return false;
    }
    touch(job);
    std::swap(bookings_[job], trial_);
    count(job, 1);
    return true;
}

void State::unseat(int job) {
    for (std::vector<int> jobs{job}; !jobs.empty();) {
        const int next = jobs.back();
        jobs.pop_back();
        if (!is_seated(next)) continue;
        touch(next);
        board_.release(bookings_[next].stretches);
        count(next, -1);
        jobs.insert(jobs.end(), model_->jobs[next].after.begin(), model_->jobs[next].after.end());
    }
}

void State::count(int job, int sign) {
    Booking& own = bookings_[job];
    for (const Stretch& stretch : own.stretches) {
        const int person = stretch.team;
        const int day = terms_->day_of(person, stretch.begin);
        const int minutes = sign * (stretch.end - stretch.begin);
        Cell& cell = cells_[cell_of(person, day)];
        set_member(cell.jobs, job, sign > 0);
        change_.uneven_days += add_minutes(cell.minutes, minutes, terms_->minutes[day][person]);
        change_.uneven_weeks += add_minutes(week_minutes_[person], minutes, terms_->week_minutes[person]);
        change_.other_craft += stretch.is_own_craft ? 0 : minutes;
    }
    change_.scatter += std::int64_t{sign} * (own.times.end - own.times.begin - model_->jobs[job].length);
    const WeekJob& terms = terms_->jobs[job];
    set_member(wanting_, {terms.rank, job}, sign < 0 || own.price > terms.choices[0].price);
    work_ += 100 + (60 * count_of(own.stretches));
    if (sign > 0) return;
    own.day = own.last_day = -1;
    own.price = 0;
    own.times = {-1, -1};
    own.stretches.clear();
}

void State::touch(int job) {
    if (std::exchange(is_touched_[job], 1) != 0) return;
    if (before_.size() == touched_.size()) before_.emplace_back();
    before_[touched_.size()] = bookings_[job];
    touched_.push_back(job);
    const int asset = model_->jobs[job].asset;
    if (terms_->jobs_of_asset[asset].size() > 1 && std::ranges::count(touched_assets_, asset) == 0) {
        touched_assets_.push_back(asset);
        change_.scatter -= scatter_of(asset);
    }
}

std::int64_t State::scatter_of(int asset) {
    visits_.clear();
    people_.clear();
    for (const int job : terms_->jobs_of_asset[asset]) {
        if (is_seated(job))
            visits_.push_back({bookings_[job].day, bookings_[job].times.begin, bookings_[job].times.end});
        for (const Stretch& stretch : bookings_[job].stretches) set_member(people_, stretch.team, true);
    }
    std::ranges::sort(visits_);
    std::int64_t scatter = std::int64_t{kAssetPerson} * count_of(people_);
    for (int last_day = -1, last_end = 0; const auto& [day, begin, end] : visits_) {
        scatter += day == last_day ? std::clamp(begin - last_end, 0, kLongestWait) : kAssetDay;
        last_end = day == last_day ? std::max(last_end, end) : end;
        last_day = day;
    }
    work_ += 50 * std::ssize(visits_);
    return scatter;
}

void State::begin() {
    for (const int job : touched_) is_touched_[job] = 0;
    touched_.clear();
    touched_assets_.clear();
    change_ = {};
}

std::int64_t State::ranked_change() {
    by_level_.clear();
    for (int at = 0; const int job : touched_) {
        const Booking& before = before_[at++];
        const int level = 2 * terms_->jobs[job].rank;
        const int left_out = (before.day >= 0 ? 1 : 0) - (is_seated(job) ? 1 : 0);
        // The extra minute makes a job with no work worth seating.
        if (left_out != 0) by_level_.emplace_back(level, left_out * (model_->jobs[job].work + 1));
        if (before.price != bookings_[job].price)
            by_level_.emplace_back(level + 1, bookings_[job].price - before.price);
    }
    std::ranges::sort(by_level_);
    std::int64_t sum = 0;
    for (int last = -1; const auto& [level, amount] : by_level_) {
        if (level != last && sum != 0) break;
        sum += amount;
        last = level;
    }
    return sum;
}

Change State::change() {
    Change found = change_;
    found.ranked = ranked_change();
    if (found.ranked == 0) {
        for (const int asset : touched_assets_) found.scatter += scatter_of(asset);
    }
    return found;
}

void State::undo() {
    for (const int job : touched_) {
        if (!is_seated(job)) continue;
        board_.release(bookings_[job].stretches);
        count(job, -1);
    }
    for (int at = 0; const int job : touched_) {
        std::swap(bookings_[job], before_[at++]);
        if (!is_seated(job)) continue;
        board_.book(bookings_[job].stretches);
        count(job, 1);
    }
    begin();
}

Timetable State::timetable() const {
    Timetable found;
    for (const Booking& own : bookings_) {
        found.starts.push_back(own.times.begin);
        found.ends.push_back(own.times.end);
        found.stretches.insert(found.stretches.end(), own.stretches.begin(), own.stretches.end());
    }
    return found;
}

}  // namespace pmsp::people
