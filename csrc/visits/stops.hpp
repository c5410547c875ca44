#pragma once

#include "visits/cost.hpp"
#include "visits/day_lists.hpp"

namespace pmsp::visits {

// The days on which a plan stops each asset, line and standby group, with the terms that follow from them:
// an asset's limit on stops, lost production, blocked days, and standby assets that are down together.
class Stops {
public:
    Stops(const Model& model, const Scales& scales);

    // Enters the visit on `day`, and adds the change of cost.
    void enter(const Visit& visit, int day, Cost& cost);
    // Takes out a visit that was entered on `day`, and adds the change of cost.
    void leave(const Visit& visit, int day, Cost& cost);
    // Adds what all entered visits cost, summed afresh. `days` holds their days.
    void recount(std::span<const int> days, Cost& cost) const;

    bool asset_stops(const Order& order, int day) const {
        return order.stop_row != kNone && !by_asset_.is_empty(model_->index_of(order.stop_row, day));
    }
    bool line_stops(const Order& order, int day) const {
        return order.line != kNone && !by_line_.is_empty(model_->index_of(order.line, day));
    }
    // Whether the order's asset stops less often than it usually does.
    bool may_stop_again(const Order& order) const {
        return order.stop_row == kNone ||
               counts_[order.stop_row] < model_->stop_limits()[order.stop_row].usual;
    }
    bool stops_too_often(const Order& order) const {
        return order.stop_row != kNone &&
               counts_[order.stop_row] > model_->stop_limits()[order.stop_row].usual;
    }
    // Whether the visit, entered on `day`, is down on a blocked day or together with a standby asset.
    bool clashes(const Visit& visit, int day) const;

    // What the line's stops cost.
    double lost_on(int line) const;

    // Calls `action` with each visit that stops the order's asset on `day`, until it returns false.
    template <class Action>
    bool all_at_asset(const Order& order, int day, Action action) const {
        if (order.stop_row == kNone) return true;
        const int first = by_asset_.first(model_->index_of(order.stop_row, day));
        for (int entry = first; entry != kNone; entry = by_asset_.next(entry)) {
            if (!action(model_->orders()[entry].visit)) return false;
        }
        return true;
    }
    // Calls `action` with each order that holds `line` still on `day`.
    template <class Action>
    void each_at_line(int line, int day, Action action) const {
        const int first = by_line_.first(model_->index_of(line, day));
        for (int down = first; down != kNone; down = by_line_.next(down)) action(model_->order_of_down(down));
    }

private:
    struct Standstill {
        double longest = 0;
        double total = 0;
    };

    template <class Action>
    void for_each_down(const Visit& visit, const Order& order, int day, Action action) const;
    void charge_line(int line, int day, double sign, Cost& cost) const;
    // Adds `sign` times what it costs that an asset has its `count`th stop.
    void charge_stop(int row, int count, double sign, Cost& cost) const;
    void add_clashes(double count, Cost& cost) const;
    // Whether the order's standby group has other assets down on `day`, and whether it has the order's own.
    std::pair<bool, bool> standby_down(const Order& order, int day) const;

    const Model* model_;
    double clash_;
    DayLists by_asset_;
    DayLists by_line_;
    DayLists by_standby_;
    std::vector<int> counts_;
    std::vector<Standstill> standstills_;
};

}  // namespace pmsp::visits
