#include "visits/proposals.hpp"

#include <limits>
#include <tuple>

namespace pmsp::visits {
namespace {

constexpr int kNearDays = 4;
// Longer chains are rarely accepted.
constexpr int kLinksInAChain = 4;

int between(int low, int high, Rng& rng) { return low + rng.below(std::max(high - low, 0) + 1); }

}  // namespace

void Proposals::begin(std::span<const int> visits, double near_share) {
    visits_ = visits;
    near_share_ = near_share;
    keys_.clear();
    for (const int visit : visits)
        keys_.push_back(model_->index_of(order_of(visit).craft, state_->days[visit]));
    by_craft_and_day_ = Lists(keys_, model_->resources() * model_->days());
}

// The numbers are each kind's share in a hundred. Cheap kinds are drawn most, and results hardly depend on
// them.
bool Proposals::propose(int visit, Rng& rng) {
    if (model_->visit(visit).series != kNone) return shift_series(visit, rng);
    if (order_of(visit).line != kNone && move_->terms().weights.weight.production > 0) {
        const int kind = rng.below(100);
        if (kind < 45) return join_line_stop(visit, rng);
        if (kind < 58) return shift_line_stop(visit, rng);
        if (kind < 65) return empty_line_stop(visit, rng);
    }
    if (move_->terms().makes_room && rng.below(2) == 0) return make_room(visit, rng);
    const int kind = rng.below(100);
    if (kind < 45) return shift_stop(visit, rng);
    if (kind < 80 && move_->terms().counts_loads) return exchange(visit, rng);
    if (kind < 97) return ride(visit, rng);
    return shift_run(visit, rng);
}

std::pair<int, int> Proposals::days_within_gaps(int visit) const {
    const Visit& details = model_->visit(visit);
    int low = details.earliest;
    int high = details.latest;
    for (const Gap& gap : model_->gaps_of(details)) {
        low = std::max(low, state_->days[gap.other] - gap.most);
        high = std::min(high, state_->days[gap.other] - gap.least);
    }
    return {low, high};
}

// Mostly a day that needs no other visit to move, since those moves are the cheapest to try.
int Proposals::draw_day(int visit, Rng& rng) const {
    const Visit& details = model_->visit(visit);
    const int now = state_->days[visit];
    if (now != details.home && rng.below(16) == 0) return details.home;
    int low = details.earliest;
    int high = details.latest;
    if (rng.chance(near_share_)) {
        low = std::max(low, now - kNearDays);
        high = std::min(high, now + kNearDays);
    } else if (rng.below(4) != 0) {
        std::tie(low, high) = days_within_gaps(visit);
    }
    int day = between(low, high, rng);
    for (int tries = 0; tries < 3 && (day == now || !move_->can_enter(details, day)); ++tries) {
        day = between(low, high, rng);
    }
    return day;
}

bool Proposals::shift_series(int visit, Rng& rng) {
    const int series = model_->visit(visit).series;
    const auto visits = model_->visits_of_series(series);
    // Each of its visits is drawn as often as a single one, and a shift costs as much as all of them.
    if (rng.below(count_of(visits)) > 1) return false;
    const int before = state_->days[visit];
    const int option = rng.below(model_->options_of_series(series));
    if (!move_->add_option(series, option)) return false;
    const int after = state_->proposed[visit];
    if (after != kNone && rng.below(3) == 0) {
        // Another series makes room by taking this visit's day.
        const auto there = by_craft_and_day_[model_->index_of(order_of(visit).craft, after)];
        const int partner = there.empty() ? visit : visits_[rng.pick(there)];
        const int other = model_->visit(partner).series;
        if (other != kNone && other != series) {
            const auto others = model_->visits_of_series(other);
            const auto place = std::ranges::find(others, partner) - others.begin();
            int nearest = 0;
            const auto distance = [&](int each) {
                return std::abs(model_->option(other, each)[place] - before);
            };
            for (int each = 1; each < model_->options_of_series(other); ++each) {
                if (distance(each) < distance(nearest)) nearest = each;
            }
            if (!move_->add_option(other, nearest)) return false;
        }
    }
    return move_->push_neighbours(PushTo::kNearestDay);
}

bool Proposals::shift_stop(int visit, Rng& rng) {
    const int day = draw_day(visit, rng);
    const bool alone = state_->stops.may_stop_again(order_of(visit)) && rng.below(2) == 0;
    return (alone ? move_->add(visit, day) : move_->add_with_stop(visit, day)) &&
           move_->push_neighbours(PushTo::kNearestDay);
}

// The visit and all that follow it, or all before it, keep their gaps and move as one.
bool Proposals::shift_run(int visit, Rng& rng) {
    const int shift = draw_day(visit, rng) - state_->days[visit];
    const bool forwards = rng.below(2) == 0;
    while (visit != kNone && state_->proposed[visit] == kNone && shift != 0 &&
           move_->add_with_stop(visit, state_->days[visit] + shift)) {
        const auto gaps = model_->gaps_of(model_->visit(visit));
        const auto next =
            std::ranges::find_if(gaps, [&](const Gap& gap) { return (gap.usual > 0) == forwards; });
        visit = next == gaps.end() ? kNone : next->other;
    }
    return move_->push_neighbours(PushTo::kNearestDay);
}

int Proposals::other_stop(int visit, int near, bool of_line) const {
    const Visit& details = model_->visit(visit);
    const Order& order = order_of(visit);
    const auto suits = [&](int day) {
        return day != state_->days[visit] && move_->can_enter(details, day) &&
               (of_line ? state_->stops.line_stops(order, day) : state_->stops.asset_stops(order, day));
    };
    const int reach = std::max(near - details.earliest, details.latest - near);
    for (int distance = 0; distance <= reach; ++distance) {
        if (suits(near - distance)) return near - distance;
        if (suits(near + distance)) return near + distance;
    }
    return kNone;
}

bool Proposals::ride(int visit, Rng& rng) {
    const Visit& details = model_->visit(visit);
    if (count_of(model_->jobs_of_group(details.group)) == 1) return shift_stop(visit, rng);
    const int day = other_stop(visit, between(details.earliest, details.latest, rng), false);
    return day != kNone && move_->add(visit, day) && move_->push_neighbours(PushTo::kAssetStop);
}

bool Proposals::exchange(int visit, Rng& rng) {
    const int from = state_->days[visit];
    const int to = draw_day(visit, rng);
    if (to == from || !move_->can_enter(model_->visit(visit), to)) return false;
    const auto there = by_craft_and_day_[model_->index_of(order_of(visit).craft, to)];
    if (there.empty()) return move_->add_with_stop(visit, to) && move_->push_neighbours(PushTo::kNearestDay);
    for (int tries = 0; tries < 4; ++tries) {
        const int partner = visits_[rng.pick(there)];
        if (state_->days[partner] != to || !model_->allows(model_->visit(partner), from)) continue;
        if (!move_->add_with_stop(visit, to) || !move_->add_with_stop(partner, from)) return false;
        // Two small visits can make room for a large one.
        const int second = visits_[rng.pick(there)];
        if (order_of(partner).hours + order_of(second).hours <= order_of(visit).hours * 1.25 &&
            state_->days[second] == to && model_->allows(model_->visit(second), from) &&
            !move_->add_with_stop(second, from)) {
            return false;
        }
        return move_->push_neighbours(PushTo::kNearestDay);
    }
    return false;
}

// An ejection chain. Each link puts a visit on the day where it adds the least overload, if need be in place
// of one that is there, which makes the next link. The chain ends at a day with room.
bool Proposals::make_room(int visit, Rng& rng) {
    const int craft = order_of(visit).craft;
    const int vacated = state_->days[visit];
    const double freed = order_of(visit).hours;
    for (int link = 1;; ++link) {
        const double hours = order_of(visit).hours;
        const auto [low, high] = days_within_gaps(visit);
        double least = std::numeric_limits<double>::infinity();
        int best_day = kNone;
        int ejected = kNone;
        const int first = rng.below(std::max(high - low + 1, 1));
        for (int step = 0; step <= high - low; ++step) {
            const int day = low + ((first + step) % (high - low + 1));
            if (day == state_->days[visit] || !move_->can_enter(model_->visit(visit), day)) continue;
            const Cell& cell = state_->loads.day_of(craft, day);
            const double over = cell.load - cell.capacity - (day == vacated ? freed : 0);
            const auto offer = [&](double added, int other) {
                // What is ejected must still find a place, so the smaller it is the better.
                const double change = (cell.price * (std::max(over + added, 0.0) - std::max(over, 0.0))) +
                                      (other == kNone ? 0 : (0.1 + (0.5 * rng.unit())) * (hours - added));
                if (change < least) std::tie(least, best_day, ejected) = std::tuple(change, day, other);
            };
            offer(hours, kNone);
            if (link == kLinksInAChain || over + hours <= 0) continue;
            for (const int place : by_craft_and_day_[model_->index_of(craft, day)]) {
                const int other = visits_[place];
                if (state_->days[other] == day && state_->proposed[other] == kNone)
                    offer(hours - order_of(other).hours, other);
            }
        }
        if (best_day == kNone || !move_->add_with_stop(visit, best_day)) return false;
        if (ejected == kNone) return move_->push_neighbours(PushTo::kNearestDay);
        visit = ejected;
    }
}

bool Proposals::join_line_stop(int visit, Rng& rng) {
    const Visit& details = model_->visit(visit);
    const int day = other_stop(visit, between(details.earliest, details.latest, rng), true);
    if (day == kNone) return false;
    const bool alone = state_->stops.asset_stops(order_of(visit), day);
    return (alone ? move_->add(visit, day) : move_->add_with_stop(visit, day)) &&
           move_->push_neighbours(alone ? PushTo::kAssetStop : PushTo::kLineStop);
}

void Proposals::gather_line_stop(int visit, double least_downtime) {
    gathered_.clear();
    const int day = state_->days[visit];
    state_->stops.each_at_line(order_of(visit).line, day, [&](const Order& order) {
        if (state_->days[order.visit] == day && order.downtime >= least_downtime)
            gathered_.push_back(order.visit);
    });
}

// Visits that cannot follow go to another stop of the line.
bool Proposals::shift_line_stop(int visit, Rng& rng) {
    const int from = state_->days[visit];
    const int to = draw_day(visit, rng);
    if (to == from || !move_->can_enter(model_->visit(visit), to)) return false;
    gather_line_stop(visit, 0);
    for (const int member : gathered_) {
        if (state_->proposed[member] != kNone) continue;
        const int day = move_->can_enter(model_->visit(member), to) ? to : other_stop(member, from, true);
        if (day == kNone || !move_->add_with_stop(member, day)) return false;
    }
    return move_->push_neighbours(PushTo::kLineStop);
}

// The stop ends, or gets shorter: its visits, or the longest of them, go to other stops of the line.
bool Proposals::empty_line_stop(int visit, Rng& rng) {
    const int near = state_->days[visit] + between(-2 * kNearDays, 2 * kNearDays, rng);
    gather_line_stop(visit, order_of(visit).downtime);
    for (const int member : gathered_) {
        if (state_->proposed[member] != kNone) continue;
        const int day = other_stop(member, near, true);
        if (day == kNone || !move_->add_with_stop(member, day)) return false;
    }
    return move_->push_neighbours(PushTo::kLineStop);
}

}  // namespace pmsp::visits
