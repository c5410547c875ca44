#include "visits/path.hpp"

#include <limits>

#include "kernels/dispatch.hpp"

namespace pmsp::visits {
namespace {

constexpr double kUnreachable = std::numeric_limits<double>::infinity();

}  // namespace

bool PathFinder::improve(int group, Rng& rng) {
    if (state_->may_move[group] == 0) return false;
    const auto jobs = model_->jobs_of_group(group);
    bool moved = count_of(jobs) > 1 && improve_stops(group, rng);
    int last_series = kNone;
    for (const int job : jobs) {
        const int series = model_->visit(model_->visits_of_job(job)[0]).series;
        if (series == kNone) {
            moved |= improve_job(job, rng);
        } else if (series != last_series) {
            moved |= improve_series(last_series = series);
        }
    }
    return moved;
}

bool PathFinder::improve_series(int series) {
    const auto build = [&](int option) {
        if (move_->add_option(series, option) && move_->push_neighbours(PushTo::kNearestDay)) return true;
        move_->drop();
        return false;
    };
    int best = kNone;
    double least = 0;
    for (int option = 0; option < model_->options_of_series(series); ++option) {
        const double change = build(option) ? move_->terms().weights.of(move_->price()) : 0;
        if (change < least) std::tie(best, least) = std::pair(option, change);
    }
    return best != kNone && build(best) && move_->make(0);
}

bool PathFinder::improve_stops(int group, Rng& rng) {
    const auto visits = model_->visits_of_group(group);
    if (std::ranges::all_of(visits, [&](int visit) { return model_->visit(visit).series != kNone; }))
        return false;
    members_.assign(visits.begin(), visits.end());
    std::ranges::sort(members_, {}, [&](int visit) { return std::pair(state_->days[visit], visit); });
    // Gaps between stops that are not neighbours are ignored at first, which is right if the path keeps them.
    for (const bool narrow : {false, true}) {
        layers_.clear();
        for (int first = 0, end = 0; first < count_of(members_); first = end) {
            while (end < count_of(members_) && state_->days[members_[end]] == state_->days[members_[first]])
                ++end;
            add_layer(first, end);
        }
        link_layers(narrow, rng);
        if (take_path(0)) return true;
        if (!has_far_gaps_) break;
    }
    return false;
}

bool PathFinder::improve_job(int job, Rng& rng) {
    const auto visits = model_->visits_of_job(job);
    members_.clear();
    for (const int visit : visits) {
        if (members_.empty() || members_.back() != visit) members_.push_back(visit);
    }
    layers_.clear();
    for (int index = 0; index < count_of(members_); ++index) add_layer(index, index + 1);
    link_layers(true, rng);
    const Visit& first = model_->visit(visits[0]);
    const bool shares_asset = count_of(model_->jobs_of_group(first.group)) > 1;
    if (!shares_asset) return take_path(0);
    if (state_->stops.may_stop_again(model_->orders()[first.first_order]) && take_path(0)) return true;
    const Cost& weight = move_->terms().weights.weight;
    return take_path(model_->arrays().keeps_agreed ? weight.changes * model_->extra_stop() : weight.broken);
}

void PathFinder::add_layer(int first, int end) {
    Layer layer{.first = first, .end = end, .high = model_->days() - 1, .most_gap = model_->days()};
    for (const int index : members_of(layer)) {
        const Visit& visit = model_->visit(index);
        const bool stays = visit.series != kNone || !move_->can_leave(index);
        layer.low = std::max(layer.low, stays ? state_->days[index] : visit.earliest);
        layer.high = std::min(layer.high, stays ? state_->days[index] : visit.latest);
    }
    layers_.push_back(layer);
}

int PathFinder::layer_of(int visit) const {
    const auto found = std::ranges::lower_bound(layers_by_visit_, std::pair(visit, 0));
    return found != layers_by_visit_.end() && found->first == visit ? found->second : kNone;
}

// With `narrow`, the two ends of a far gap share out its slack, so that no path can break it.
void PathFinder::link_layers(bool narrow, Rng& rng) {
    layers_by_visit_.clear();
    for (int index = 0; index < count_of(layers_); ++index) {
        for (const int visit : members_of(layers_[index])) layers_by_visit_.emplace_back(visit, index);
    }
    std::ranges::sort(layers_by_visit_);
    has_far_gaps_ = false;
    const auto confine = [](Layer& layer, int low, int high) {
        layer.low = std::max(layer.low, low);
        layer.high = std::min(layer.high, high);
    };
    for (const auto& [visit, index] : layers_by_visit_) {
        Layer& layer = layers_[index];
        for (const Gap& gap : model_->gaps_of(model_->visit(visit))) {
            const int other = layer_of(gap.other);
            const int here = state_->days[visit];
            const int there = state_->days[gap.other];
            if (other == kNone) {
                confine(layer, there - gap.most, there - gap.least);
            } else if (other == index - 1) {
                layer.least_gap = std::max(layer.least_gap, -gap.most);
                layer.most_gap = std::min(layer.most_gap, -gap.least);
                if (gap.legal != kNone) layer.legal = &gap;
            } else if (other > index + 1) {
                has_far_gaps_ = true;
                if (!narrow) continue;
                const int earlier = rng.below(std::max(gap.most - (there - here), 0) + 1);
                const int later = rng.below(std::max(there - here - gap.least, 0) + 1);
                confine(layer, here - earlier, here + later);
                confine(layers_[other], here + later + gap.least, here - earlier + gap.most);
            }
        }
    }
    for (int index = 1; index < count_of(layers_); ++index) {
        const Layer& before = layers_[index - 1];
        confine(layers_[index], before.low + layers_[index].least_gap, before.high + layers_[index].most_gap);
    }
    for (int index = count_of(layers_) - 1; index > 0; --index) {
        const Layer& after = layers_[index];
        confine(layers_[index - 1], after.low - after.most_gap, after.high - after.least_gap);
    }
}

// Takes all the layers out of the plan, tries each one on each day, and puts them back.
void PathFinder::price_days(double new_stop_price) {
    State& state = *state_;
    const Terms& terms = move_->terms();
    const auto stays = [&](int visit) {
        return model_->visit(visit).series != kNone || !move_->can_leave(visit);
    };
    Cost unused;
    for (const int visit : members_) {
        if (stays(visit)) continue;
        if (terms.counts_loads) state.loads.add(model_->visit(visit), state.days[visit], -1, unused, undo_);
        state.stops.leave(model_->visit(visit), state.days[visit], unused);
    }
    const std::size_t emptied = undo_.mark();
    const bool has_downtime = model_->downs() > 0;
    const auto cost_on = [&](const Layer& layer, int day) {
        Cost cost;
        for (const int index : members_of(layer)) {
            const Visit& visit = model_->visit(index);
            if (terms.counts_loads) state.loads.add(visit, day, 1, cost, undo_);
            if (has_downtime) state.stops.enter(visit, day, cost);
            state.add_prices(visit, day, 1, cost);
        }
        if (has_downtime) {
            for (const int index : members_of(layer)) state.stops.leave(model_->visit(index), day, unused);
        }
        undo_.back_to(emptied);
        cost.broken = 0;
        return cost;
    };
    best_.clear();
    for (Layer& layer : layers_) {
        layer.offset = best_.size();
        const auto members = members_of(layer);
        if (std::ranges::any_of(members, stays)) {
            best_.push_back(0);
            continue;
        }
        // Against today's day, so that terms which do not change cannot drown those of lower weight.
        const Cost today = cost_on(layer, state.days[members[0]]);
        const Order& order = model_->orders()[model_->visit(members[0]).first_order];
        const auto stop_price = [&](int day) {
            return state.stops.asset_stops(order, day) ? 0 : new_stop_price;
        };
        for (int day = layer.low; day <= layer.high; ++day) {
            const auto can_enter = [&](int visit) { return move_->can_enter(model_->visit(visit), day); };
            const double stop = stop_price(day) - stop_price(state.days[members[0]]);
            best_.push_back(std::ranges::all_of(members, can_enter)
                                ? terms.weights.of(cost_on(layer, day) - today) + stop
                                : kUnreachable);
        }
    }
    undo_.back_to(0);
    for (const int visit : members_) {
        if (!stays(visit)) state.stops.enter(model_->visit(visit), state.days[visit], unused);
    }
}

// Fills `arcs_` for the gaps into the layer, and returns what it costs to share a period with the one before.
double PathFinder::price_arcs(int layer) {
    const Layer& here = layers_[layer];
    const double weight = move_->terms().weights.weight.level;
    const Arrays& a = model_->arrays();
    arcs_.assign(here.most_gap - here.least_gap + 1, 0);
    double shared = 0;
    for (const int visit : members_of(here)) {
        for (const Gap& gap : model_->gaps_of(model_->visit(visit))) {
            if (gap.early_price == 0 || layer_of(gap.other) != layer - 1) continue;
            for (int days = here.least_gap; days < std::min(-gap.usual, here.most_gap + 1); ++days) {
                arcs_[here.most_gap - days] += weight * gap.early_price * (-gap.usual - days);
            }
        }
        for (const Order& one : model_->orders_of(model_->visit(visit))) {
            for (const int before : members_of(layers_[layer - 1])) {
                for (const Order& two : model_->orders_of(model_->visit(before))) {
                    if (one.craft == two.craft)
                        shared += 2 * a.period_weights[one.craft] * one.hours * two.hours;
                    if (one.cost > 0) shared += 2 * a.period_weights[a.cost_resource] * one.cost * two.cost;
                }
            }
        }
    }
    return weight * shared;
}

bool PathFinder::find_path() {
    const auto least_sum = kernels().least_sum;
    for (int index = 1; index < count_of(layers_); ++index) {
        const Layer& here = layers_[index];
        const Layer& before = layers_[index - 1];
        const double shared = price_arcs(index);
        int period_start = here.low;
        while (period_start > 0 && model_->period_of(period_start - 1) == model_->period_of(here.low))
            --period_start;
        for (int day = here.low; day <= here.high; ++day) {
            if (model_->period_of(day) != model_->period_of(period_start)) period_start = day;
            double& best = best_[here.offset + day - here.low];
            if (best == kUnreachable) continue;
            const auto least_from = [&](int low, int high) {
                low = std::max({low, before.low, soonest_before(here, day)});
                high = std::min({high, before.high, day - here.least_gap});
                if (low > high) return kUnreachable;
                return least_sum(&best_[before.offset + low - before.low],
                                 &arcs_[here.most_gap - (day - low)], high - low + 1);
            };
            best += std::min(least_from(0, period_start - 1), shared + least_from(period_start, day));
        }
    }
    path_.assign(layers_.size(), kNone);
    for (int index = count_of(layers_) - 1; index >= 0; --index) {
        const Layer& here = layers_[index];
        const bool is_last = index + 1 == count_of(layers_);
        const double shared = is_last ? 0 : price_arcs(index + 1);
        double least = kUnreachable;
        for (int day = here.low; day <= here.high; ++day) {
            double total = best_[here.offset + day - here.low];
            if (!is_last) {
                const Layer& after = layers_[index + 1];
                const int gap = path_[index + 1] - day;
                if (gap < after.least_gap || day < soonest_before(after, path_[index + 1])) continue;
                total += arcs_[after.most_gap - gap];
                if (model_->period_of(day) == model_->period_of(path_[index + 1])) total += shared;
            }
            if (total < least) std::tie(path_[index], least) = std::pair(day, total);
        }
        if (path_[index] == kNone) return false;
    }
    return true;
}

bool PathFinder::take_path(double new_stop_price) {
    const auto is_shut = [](const Layer& layer) {
        return layer.low > layer.high || layer.least_gap > layer.most_gap;
    };
    if (std::ranges::any_of(layers_, is_shut)) return false;
    price_days(new_stop_price);
    if (!find_path()) return false;
    for (int index = 0; index < count_of(layers_); ++index) {
        for (const int visit : members_of(layers_[index])) {
            if (move_->add(visit, path_[index])) continue;
            move_->drop();
            return false;
        }
    }
    return move_->make(0);
}

}  // namespace pmsp::visits
