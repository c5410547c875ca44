#include "visits/stops.hpp"

#include <algorithm>

namespace pmsp::visits {

Stops::Stops(const Model& model, const Scales& scales)
    : model_(&model),
      clash_(scales.clash),
      by_asset_(model.index_of(count_of(model.stop_limits()), 0), count_of(model.orders())),
      by_line_(model.index_of(model.lines(), 0), model.downs()),
      by_standby_(model.index_of(model.standby_groups(), 0), model.downs()),
      counts_(model.stop_limits().size()),
      standstills_(model.index_of(model.lines(), 0)) {}

template <class Action>
void Stops::for_each_down(const Visit& visit, const Order& order, int day, Action action) const {
    if (order.first_down == kNone) return;
    for (int part = 0; part < order.span; ++part, day = model_->next_day(visit, day)) {
        action(order.first_down + part, day);
    }
}

void Stops::add_clashes(double count, Cost& cost) const {
    cost.overload += count * clash_;
    cost.priced_overload += count * clash_;
}

void Stops::charge_stop(int row, int count, double sign, Cost& cost) const {
    const auto [usual, most] = model_->stop_limits()[row];
    if (count > most) {
        cost.broken += sign;
    } else if (count > usual) {
        cost.changes += sign * model_->extra_stop();
    }
}

void Stops::charge_line(int line, int day, double sign, Cost& cost) const {
    const auto [longest, total] = standstills_[model_->index_of(line, day)];
    const double rate = sign * std::max(model_->line_rate(line, day), 0.0);
    cost.production += rate * longest;
    cost.stop_dispersion += rate * std::sqrt(longest * total);
}

std::pair<bool, bool> Stops::standby_down(const Order& order, int day) const {
    bool others = false;
    bool own = false;
    const int first = by_standby_.first(model_->index_of(order.standby, day));
    for (int down = first; down != kNone; down = by_standby_.next(down)) {
        (model_->order_of_down(down).asset == order.asset ? own : others) = true;
    }
    return {others, own};
}

void Stops::enter(const Visit& visit, int day, Cost& cost) {
    for (int index = visit.first_order; index < visit.end_order; ++index) {
        const Order& order = model_->orders()[index];
        if (const int row = order.stop_row; row != kNone) {
            const std::size_t cell = model_->index_of(row, day);
            if (by_asset_.is_empty(cell)) charge_stop(row, ++counts_[row], 1, cost);
            by_asset_.insert(cell, index);
        }
        for_each_down(visit, order, day, [&](int down, int on) {
            if (order.line != kNone) {
                const std::size_t cell = model_->index_of(order.line, on);
                charge_line(order.line, on, -1, cost);
                by_line_.insert(cell, down);
                standstills_[cell].longest = std::max(standstills_[cell].longest, order.downtime);
                standstills_[cell].total += order.downtime;
                charge_line(order.line, on, 1, cost);
                if (model_->line_rate(order.line, on) < 0) add_clashes(1, cost);
            }
            if (order.standby != kNone) {
                if (const auto [others, own] = standby_down(order, on); others && !own) add_clashes(1, cost);
                by_standby_.insert(model_->index_of(order.standby, on), down);
            }
        });
    }
}

void Stops::leave(const Visit& visit, int day, Cost& cost) {
    for (int index = visit.first_order; index < visit.end_order; ++index) {
        const Order& order = model_->orders()[index];
        if (const int row = order.stop_row; row != kNone) {
            const std::size_t cell = model_->index_of(row, day);
            by_asset_.erase(cell, index);
            if (by_asset_.is_empty(cell)) charge_stop(row, counts_[row]--, -1, cost);
        }
        for_each_down(visit, order, day, [&](int down, int on) {
            if (order.line != kNone) {
                const std::size_t cell = model_->index_of(order.line, on);
                Standstill& stop = standstills_[cell];
                charge_line(order.line, on, -1, cost);
                by_line_.erase(cell, down);
                stop.total = by_line_.is_empty(cell) ? 0 : std::max(stop.total - order.downtime, 0.0);
                if (order.downtime == stop.longest) {
                    stop.longest = 0;
                    for (int other = by_line_.first(cell); other != kNone && stop.longest < order.downtime;
                         other = by_line_.next(other)) {
                        stop.longest = std::max(stop.longest, model_->order_of_down(other).downtime);
                    }
                }
                charge_line(order.line, on, 1, cost);
                if (model_->line_rate(order.line, on) < 0) add_clashes(-1, cost);
            }
            if (order.standby != kNone) {
                by_standby_.erase(model_->index_of(order.standby, on), down);
                if (const auto [others, own] = standby_down(order, on); others && !own) add_clashes(-1, cost);
            }
        });
    }
}

bool Stops::clashes(const Visit& visit, int day) const {
    bool found = false;
    for (const Order& order : model_->orders_of(visit)) {
        for_each_down(visit, order, day, [&](int /*down*/, int on) {
            found = found || (order.line != kNone && model_->line_rate(order.line, on) < 0) ||
                    (order.standby != kNone && standby_down(order, on).first);
        });
    }
    return found;
}

double Stops::lost_on(int line) const {
    Cost cost;
    for (int day = 0; day < model_->days(); ++day) charge_line(line, day, 1, cost);
    return cost.production;
}

void Stops::recount(std::span<const int> days, Cost& cost) const {
    for (int row = 0; row < count_of(counts_); ++row) {
        for (int count = counts_[row]; count > model_->stop_limits()[row].usual; --count)
            charge_stop(row, count, 1, cost);
    }
    if (model_->downs() == 0) return;
    std::vector<int> assets;
    for (const Order& order : model_->orders()) {
        for_each_down(model_->visit(order.visit), order, days[order.visit], [&](int down, int on) {
            // A list is charged once, by its first entry.
            if (order.line != kNone) {
                if (by_line_.first(model_->index_of(order.line, on)) == down)
                    charge_line(order.line, on, 1, cost);
                if (model_->line_rate(order.line, on) < 0) add_clashes(1, cost);
            }
            if (order.standby == kNone || by_standby_.first(model_->index_of(order.standby, on)) != down)
                return;
            assets.clear();
            for (int entry = down; entry != kNone; entry = by_standby_.next(entry)) {
                const int asset = model_->order_of_down(entry).asset;
                if (std::ranges::find(assets, asset) == assets.end()) assets.push_back(asset);
            }
            add_clashes(count_of(assets) - 1, cost);
        });
    }
}

}  // namespace pmsp::visits
