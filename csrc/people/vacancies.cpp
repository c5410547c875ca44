#include "people/vacancies.hpp"

#include <utility>

namespace pmsp::people {
namespace {

// The first span that ends after `time`.
Calendar::const_iterator span_at(const Calendar& calendar, int time) {
    return std::ranges::upper_bound(calendar, time, {}, &Span::end);
}

}  // namespace

void Vacancies::open(std::span<const Profile> profiles, const Wish& wish, Span seats, int done,
                     std::span<const Stretch> before) {
    profiles_ = profiles;
    wish_ = &wish;
    is_first_part_ = done == 0;
    vacancies_.clear();
    offers_.clear();
    for (int index = seats.begin; index < seats.end; ++index) {
        const Seat& seat = model_->seats[index];
        const int first = count_of(offers_);
        const std::uint64_t liked =
            is_first_part_ && !wish_->likings.empty() ? wish_->likings[index - seats.begin] : 0;
        for (const std::uint64_t asked : {liked, ~liked}) {
            if (asked == 0) continue;
            for (int bit = 0; const Arc& arc : model_->needs[seat.need]) {
                const bool is_barred = !wish_->starts.empty() && wish_->starts[arc.team].end == 0;
                if ((asked >> (bit++ % 64) & 1) == 0 || is_barred || (wish_->own_craft && !arc.is_own_craft))
                    continue;
                offers_.push_back({&arc});
            }
        }
        const std::span own = std::span(offers_).subspan(first);
        // Those who began a row are the first to be asked to go on with it.
        for (const Stretch& stretch : before) {
            const auto same =
                std::ranges::find(own, stretch.team, [](const Offer& each) { return each.arc->team; });
            if (stretch.seat == index && same != own.end()) std::rotate(own.begin(), same, same + 1);
        }
        vacancies_.push_back({index, model_->rows[seat.row].length - done, 0, first, count_of(offers_)});
        work_ += 40 + (3 * count_of(model_->needs[seat.need]));
    }
}

int Vacancies::fill_from(int time, int latest) {
    while (time <= latest && time < kNever) {
        int later = time;
        for (const Vacancy& vacancy : vacancies_) {
            if (later <= latest && later < kNever) later = enough_from(vacancy, later, latest);
        }
        if (later == time) {
            if (fill_at(time)) return time;
            // Each seat could be filled, but not all together.
            later = kNever;
            for (const Vacancy& vacancy : vacancies_)
                later = std::min(later, next_rise(vacancy, time, latest));
            move_on(later);
        }
        time = later;
    }
    return kNever;
}

// The first time at which the teams have enough people for this one vacancy.
int Vacancies::enough_from(const Vacancy& vacancy, int time, int latest) {
    while (time < kNever) {
        int missing = model_->seats[vacancy.seat].count;
        for (Offer& offer : offers_of(vacancy)) {
            missing -= ask(offer, vacancy.length, time);
            if (missing <= 0) return time;
        }
        move_on(time = next_rise(vacancy, time, latest));
    }
    return kNever;
}

// The next time at which some team can give the vacancy more than it can now.
int Vacancies::next_rise(const Vacancy& vacancy, int time, int latest) {
    int next = kNever;
    for (Offer& offer : offers_of(vacancy)) {
        if (offer.rises <= time) {
            const int count = ask(offer, vacancy.length, time) + 1;
            offer.rises = first_fit(*offer.arc, vacancy.length, count, time, latest);
        }
        next = std::min(next, offer.rises);
    }
    return next;
}

// Forgets the answers that may not hold at a later time. A team that has nobody is not asked until it rises.
void Vacancies::move_on(int time) {
    for (Offer& offer : offers_) {
        if (offer.free != 0 || offer.rises <= time) offer.free = -1;
    }
    work_ += 3 * std::ssize(offers_);
}

int Vacancies::ask(Offer& offer, int length, int time) {
    if (offer.free >= 0) return offer.free;
    work_ += 20;
    const Calendar& calendar = model_->calendars[offer.arc->calendar];
    const auto span = span_at(calendar, time);
    const int team = offer.arc->team;
    const Span starts = starts_of(team);
    const bool is_in =
        span != calendar.end() && std::max(span->begin, starts.begin) <= time && time < starts.end;
    offer.until = is_in ? std::min(time + length, span->end) : time;
    const bool will_do = is_in && (!wish_->whole || offer.until == time + length);
    offer.free = will_do ? profiles_[team].free_during(time, offer.until) : 0;
    // `rises` was worked out for as many as were free then, which may have been more.
    offer.rises = 0;
    return offer.free;
}

// The first time at which `count` of the team are free for the length, or until their shift ends.
int Vacancies::first_fit(const Arc& arc, int length, int count, int time, int latest) {
    if (count > model_->teams[arc.team].size) return kNever;
    time = std::max(time, starts_of(arc.team).begin);
    latest = std::min(latest, starts_of(arc.team).end - 1);
    const Calendar& calendar = model_->calendars[arc.calendar];
    const Profile::Step* const first = profiles_[arc.team].at(time);
    const Profile::Step* step = first;
    int found = kNever;
    for (auto span = span_at(calendar, time); span != calendar.end();) {
        time = std::max(time, span->begin);
        if (time > latest) break;
        if (time + (wish_->whole ? length : 1) > span->end) {
            ++span;
            continue;
        }
        const int until = std::min(time + length, span->end);
        while (step[1].time <= time) ++step;
        while (step->free >= count && step[1].time < until) ++step;
        if (step->free >= count) {
            found = time;
            break;
        }
        while (step->free < count) ++step;
        time = step->time;
    }
    work_ += 20 + (3 * (step - first));
    return found;
}

// A team's people serve one seat each. Counting all that are taken against each seat's own offer is safe,
// since whoever is free for a longer stretch is free for a shorter one.
bool Vacancies::fill_at(int time) {
    for (Offer& offer : offers_) offer.taken = taken_[offer.arc->team] = 0;
    for (Vacancy& vacancy : vacancies_) {
        vacancy.missing = model_->seats[vacancy.seat].count;
        // Those who can finish the work come first.
        for (const int until : {time + vacancy.length, time}) {
            for (Offer& offer : offers_of(vacancy)) {
                if (vacancy.missing == 0) break;
                int& taken = taken_[offer.arc->team];
                const int count = std::min(vacancy.missing, ask(offer, vacancy.length, time) - taken);
                if (count <= 0 || offer.until < until) continue;
                offer.taken += count;
                taken += count;
                vacancy.missing -= count;
            }
        }
        for (; vacancy.missing > 0; --vacancy.missing) {
            for (Vacancy& each : vacancies_) each.is_seen = false;
            if (!make_room(vacancy, time)) return false;
        }
    }
    return true;
}

// Finds the vacancy one more person, if need be from another vacancy that can be given someone else.
bool Vacancies::make_room(Vacancy& vacancy, int time) {
    vacancy.is_seen = true;
    work_ += 4 * std::ssize(offers_);
    for (Offer& offer : offers_of(vacancy)) {
        if (ask(offer, vacancy.length, time) > taken_[offer.arc->team]) {
            ++offer.taken;
            ++taken_[offer.arc->team];
            return true;
        }
    }
    for (Offer& offer : offers_of(vacancy)) {
        if (offer.free == 0 || offer.free < taken_[offer.arc->team]) continue;
        for (Vacancy& other : vacancies_) {
            if (other.is_seen) continue;
            const std::span theirs = offers_of(other);
            const auto same =
                std::ranges::find(theirs, offer.arc->team, [](const Offer& each) { return each.arc->team; });
            if (same == theirs.end() || same->taken == 0) continue;
            // Out of reach meanwhile, so that the chain cannot take more of this team.
            const int taken = std::exchange(taken_[offer.arc->team], kNever);
            const bool is_found = make_room(other, time);
            taken_[offer.arc->team] = taken;
            if (!is_found) continue;
            --same->taken;
            ++offer.taken;
            return true;
        }
    }
    return false;
}

int Vacancies::take(int row, int time, std::vector<Stretch>& stretches) {
    const std::size_t first = stretches.size();
    int until = time + model_->rows[row].length;
    for (const Vacancy& vacancy : vacancies_) {
        if (model_->seats[vacancy.seat].row != row) continue;
        for (const Offer& offer : offers_of(vacancy)) {
            if (offer.taken == 0) continue;
            stretches.push_back(
                {vacancy.seat, offer.arc->team, offer.taken, time, 0, offer.arc->is_own_craft});
            until = std::min(until, offer.until);
        }
    }
    for (Stretch& stretch : std::span(stretches).subspan(first)) stretch.end = until;
    return until;
}

void Vacancies::set_likings() {
    for (std::size_t at = 0; std::uint64_t& liked : wish_->likings) {
        const Vacancy& vacancy = vacancies_[at++];
        const Arc* arcs = model_->needs[model_->seats[vacancy.seat].need].data();
        liked = 0;
        for (const Offer& offer : offers_of(vacancy))
            liked |= offer.taken > 0 ? 1ULL << ((offer.arc - arcs) % 64) : 0;
    }
}

}  // namespace pmsp::people
