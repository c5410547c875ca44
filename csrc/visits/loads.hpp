#pragma once

#include <algorithm>

#include "visits/cost.hpp"

namespace pmsp::visits {

// How much more a day's load weighs above its ceiling.
inline constexpr double kCrowding = 25;

// One resource in one period, or on one day.
struct Cell {
    double load = 0;
    double critical = 0;  // the part of the load that is critical work
    double target = 0;
    double weight = 0;
    double capacity = 0;
    double ceiling = 0;     // see `peak` for a period, and `crowding` for a day
    double hour_value = 1;  // of one unit of its load
    double price = 1;       // of its overload

    // Critical work that cannot be done, or that shares an overloaded cell, makes an overload count for more.
    double overload() const {
        const double over = std::max(load - capacity, 0.0);
        return hour_value *
               (over + (0.1 * std::max(critical - capacity, 0.0)) + (0.01 * std::min(over, critical)));
    }
    // Days weigh little against periods, but one that is crowded far beyond its share counts as level does.
    double crowding() const {
        const double over = std::max(load - ceiling, 0.0);
        return kCrowding * weight * over * over;
    }
    double peak() const { return hour_value * std::max(load - ceiling, 0.0); }
};

// What cells held before a trial, so that they can be put back exactly.
class Undo {
public:
    void note(Cell& cell) { notes_.push_back({&cell, cell.load, cell.critical}); }
    std::size_t mark() const { return notes_.size(); }
    // Puts back all that was noted since `mark`.
    void back_to(std::size_t mark) {
        for (; notes_.size() > mark; notes_.pop_back()) {
            notes_.back().cell->load = notes_.back().load;
            notes_.back().cell->critical = notes_.back().critical;
        }
    }
    void forget() { notes_.clear(); }

private:
    struct Note {
        Cell* cell;
        double load;
        double critical;
    };
    Array<Note> notes_;
};

// A plan's load per period and per day, with the terms of the cost that follow from it.
class Loads {
public:
    explicit Loads(const Model& model);

    // Sums the loads afresh from a day for each visit, and adds what they cost.
    void recount(std::span<const int> days, Cost& cost);

    // Adds the visit's work from `day` on, or takes it away if `sign` is -1, and adds the change of cost.
    void add(const Visit& visit, int day, double sign, Cost& cost, Undo& undo) {
        for_each_cell(visit, day, [&](Cell& cell, double amount, bool critical, bool is_day) {
            undo.note(cell);
            change(cell, sign * amount, critical, is_day, cost);
        });
    }
    // Whether any of the visit's work falls in an overloaded cell.
    bool is_overloaded(const Visit& visit, int day);

    std::span<Cell> cells() { return cells_; }
    std::span<Cell> periods_of(int resource) {
        return cells().subspan(static_cast<std::size_t>(resource) * model_->periods(), model_->periods());
    }
    const Cell& day_of(int resource, int day) const {
        return cells_[first_day_cell_ + model_->index_of(resource, day)];
    }
    double highest(int resource);
    // The weighted mean squared deviation of the periods from their targets.
    double spread() const { return spread_; }

private:
    template <class Action>
    void for_each_cell(const Visit& visit, int day, Action action) {
        const Model& model = *model_;
        for (const Order& order : model.orders_of(visit)) {
            Cell* periods = periods_of(order.craft).data();
            Cell* days = &cells_[first_day_cell_ + model.index_of(order.craft, 0)];
            for (int part = 1, on = day;; ++part, on = model.next_day(visit, on)) {
                action(periods[model.period_of(on)], order.hours, order.critical, false);
                action(days[on], order.hours, order.critical, true);
                if (first_total_cell_ > 0) action(cells_[first_total_cell_ + on], order.hours, false, true);
                if (part == order.span) break;
            }
            if (order.cost > 0) {
                action(periods_of(model.arrays().cost_resource)[model.period_of(day)], order.cost, false,
                       false);
            }
        }
    }

    static void change(Cell& cell, double amount, bool critical, bool is_day, Cost& cost) {
        (is_day ? cost.day_level : cost.level) +=
            cell.weight * amount * (amount + (2 * (cell.load - cell.target)));
        const bool limited = cell.load + std::max(amount, 0.0) > std::min(cell.capacity, cell.ceiling);
        const double overload = limited ? cell.overload() : 0;
        const double above = !limited ? 0 : is_day ? cell.crowding() : cell.peak();
        cell.load += amount;
        if (critical) cell.critical += amount;
        if (!limited) return;
        const double more = cell.overload() - overload;
        cost.overload += more;
        cost.priced_overload += cell.price * more;
        if (is_day) {
            cost.level += cell.crowding() - above;
        } else {
            cost.peak += cell.peak() - above;
        }
    }

    const Model* model_;
    std::size_t first_day_cell_;
    std::size_t first_total_cell_ = 0;  // of the days of all crafts together, if they count
    Array<Cell> cells_;
    double spread_ = 0;
};

}  // namespace pmsp::visits
