#pragma once

#include <bit>
#include <vector>

#include "backlog/model.hpp"

namespace pmsp::backlog {

// Orders on days, with the room that they leave and their total price.
class Week {
public:
    explicit Week(const Model& model);

    // The order's first day, or kNone.
    int day(int order) const { return days_[order]; }
    const std::vector<int>& days() const { return days_; }
    double price() const { return price_; }
    // The hours that are free over the whole week.
    double room(int craft) const;
    // The same for the order's first craft on one day.
    double room(const Order& order, int day) const { return day_room_[cell(order.parts[0].craft, day)]; }

    // Whether an order that is left out can begin on that day.
    bool fits(int order, int day) const;
    // Gives the order that day, where it must fit, or leaves it out.
    void put(int order, int day);
    // What `put` would add to the price, for an order that is left out.
    double price_of(int order, int day);

private:
    struct Down {
        int asset = kNone;
        int orders = 0;
    };

    static int cell(int row, int day) { return (row * kDays) + day; }
    void apply(const Order& order, int day, int sign);

    const Model& model_;
    std::vector<int> days_;
    std::vector<double> day_room_;
    std::vector<double> period_room_;
    std::vector<double> evenness_;  // by craft: the price of a square of free hours
    std::vector<int> at_asset_;     // (assets, kDays): orders
    std::vector<Down> down_;        // (standby groups, kDays)
    double price_ = 0;
};

// Calls visit(day) for each of the days.
template <class Visit>
void for_days(int days, Visit visit) {
    for (auto left = static_cast<unsigned>(days); left != 0; left &= left - 1) visit(std::countr_zero(left));
}

}  // namespace pmsp::backlog
