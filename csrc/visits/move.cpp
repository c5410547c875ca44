#include "visits/move.hpp"

namespace pmsp::visits {

bool Move::owns(const Visit& visit, int day) const {
    if (terms_.own.empty()) return true;
    for (const Order& order : model_->orders_of(visit)) {
        for (int part = 1, on = day; part < order.span; ++part) {
            on = model_->next_day(visit, on);
            if (terms_.own[on] == 0) return false;
        }
    }
    return terms_.own[day] != 0;
}

bool Move::add(int visit, int day) {
    if (state_->proposed[visit] != kNone) return state_->proposed[visit] == day;
    if (state_->days[visit] == day) return true;
    const Visit& details = model_->visit(visit);
    if (details.series != kNone || !can_enter(details, day) || !can_leave(visit)) return false;
    force(visit, day);
    return true;
}

void Move::force(int visit, int day) {
    if (state_->days[visit] == day) return;
    state_->proposed[visit] = day;
    steps_.push_back({visit, state_->days[visit], day});
}

// Work that cannot follow stays behind, if the asset then stops no more often than it may.
bool Move::take_companions(int visit, int day) {
    const Stops& stops = state_->stops;
    for (const Order& order : model_->orders_of(model_->visit(visit))) {
        const auto follows = [&](int other) {
            return add(other, day) || stops.may_stop_again(order) || stops.asset_stops(order, day) ||
                   state_->proposed[other] != kNone || model_->visit(other).series != kNone;
        };
        if (!stops.all_at_asset(order, state_->days[visit], follows)) return false;
    }
    return true;
}

bool Move::add_with_stop(int visit, int day) {
    const std::size_t first = steps_.size();
    if (!add(visit, day)) return false;
    // A visit of a route stops several assets, whose other visits may be on further routes.
    for (std::size_t step = first; step < steps_.size(); ++step) {
        const Visit& details = model_->visit(steps_[step].visit);
        const bool links_assets = details.end_order - details.first_order > 1;
        if ((step == first || links_assets) && !take_companions(steps_[step].visit, day)) return false;
    }
    return true;
}

bool Move::add_option(int series, int option) {
    const auto visits = model_->visits_of_series(series);
    const auto days = model_->option(series, option);
    const std::size_t first = steps_.size();
    for (std::size_t index = 0; index < visits.size(); ++index) {
        const int visit = visits[index];
        if (state_->days[visit] == days[index]) continue;
        if (state_->proposed[visit] != kNone || !can_leave(visit)) return false;
        if (!owns(model_->visit(visit), days[index])) return false;
        force(visit, days[index]);
    }
    for (std::size_t step = first, end = steps_.size(); step < end; ++step) {
        if (!take_companions(steps_[step].visit, steps_[step].to)) return false;
    }
    return true;
}

// The first day on the way from `from` to `to` that suits the target, else the first allowed, else kNone.
int Move::pushed_day(const Visit& visit, int from, int to, PushTo target) const {
    const Order& order = model_->orders()[visit.first_order];
    const int step = to >= from ? 1 : -1;
    int first_allowed = kNone;
    for (int day = from; day != to + step; day += step) {
        if (!can_enter(visit, day)) continue;
        if (target == PushTo::kNearestDay) return day;
        if (target == PushTo::kAssetStop ? state_->stops.asset_stops(order, day)
                                         : order.line == kNone || state_->stops.line_stops(order, day)) {
            return day;
        }
        if (first_allowed == kNone) first_allowed = day;
    }
    return first_allowed;
}

bool Move::push_neighbours(PushTo target) {
    // NOLINTNEXTLINE(modernize-loop-convert): the steps grow
    for (std::size_t step = 0; step < steps_.size(); ++step) {
        const int day = steps_[step].to;
        for (const Gap& gap : model_->gaps_of(model_->visit(steps_[step].visit))) {
            const int proposed = state_->proposed[gap.other];
            const int now = proposed == kNone ? state_->days[gap.other] : proposed;
            if (now >= day + gap.least && now <= day + gap.most) continue;
            const Visit& other = model_->visit(gap.other);
            const int low = std::max(day + gap.least, other.earliest);
            const int high = std::min(day + gap.most, other.latest);
            if (proposed != kNone || low > high) return false;
            const int to =
                now < low ? pushed_day(other, low, high, target) : pushed_day(other, high, low, target);
            if (to == kNone) return false;
            if (!(target == PushTo::kAssetStop ? add(gap.other, to) : add_with_stop(gap.other, to)))
                return false;
        }
    }
    return true;
}

void Move::shift_loads(Cost& cost) {
    State& state = *state_;
    for (const auto [index, from, to] : steps_) {
        const Visit& visit = model_->visit(index);
        if (terms_.counts_loads) {
            state.loads.add(visit, from, -1, cost, undo_);
            state.loads.add(visit, to, 1, cost, undo_);
        }
        state.add_prices(visit, from, -1, cost);
        state.add_prices(visit, to, 1, cost);
        for (const Gap& gap : model_->gaps_of(visit)) {
            state.add_gap(gap, from, state.days[gap.other], -1, cost);
            state.add_gap(gap, to, state.days[gap.other], 1, cost);
        }
        state.days[index] = to;
    }
}

void Move::shift_stops(bool forwards, Cost& cost) {
    for (const auto [index, from, to] : steps_) {
        state_->stops.leave(model_->visit(index), forwards ? from : to, cost);
        state_->stops.enter(model_->visit(index), forwards ? to : from, cost);
    }
}

void Move::take_back() {
    undo_.back_to(0);
    for (const Step& step : steps_) state_->days[step.visit] = step.from;
    drop();
}

bool Move::make(double threshold) {
    if (steps_.empty()) return false;
    Cost cost;
    shift_loads(cost);
    if (terms_.stops_can_gain || terms_.weights.of(cost) < threshold) {
        shift_stops(true, cost);
        if (terms_.weights.of(cost) < threshold) {
            overload_change_ += cost.overload;
            undo_.forget();
            drop();
            return true;
        }
        shift_stops(false, cost);
    }
    take_back();
    return false;
}

Cost Move::price() {
    Cost cost;
    Cost unused;
    shift_loads(cost);
    shift_stops(true, cost);
    shift_stops(false, unused);
    take_back();
    return cost;
}

void Move::drop() {
    for (const Step& step : steps_) state_->proposed[step.visit] = kNone;
    steps_.clear();
}

}  // namespace pmsp::visits
