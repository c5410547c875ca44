#include "backlog/week.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>

#include "model/array.hpp"

namespace pmsp::backlog {
namespace {

constexpr double kRounding = 1e-7;
// About what it gains, in stops, to move a usual order from a full day to an empty one.
constexpr double kEvenDays = 0.01;

bool within(int value, int low, int high) { return low <= value && value < high; }

}  // namespace

void Model::validate() const {
    const int crafts = count_of(day_room) / kDays;
    const auto is_sound = [&](const Order& order) {
        return !order.parts.empty() && count_of(order.covers) == kDays && count_of(order.prices) == kDays &&
               std::ranges::all_of(
                   order.parts, [&](Part part) { return within(part.craft, 0, crafts) && part.hours > 0; }) &&
               std::ranges::all_of(order.covers, [](int days) { return within(days, 0, 1 << kDays); }) &&
               order.rank >= 0 && (order.on_time_rank == kNone || order.on_time_rank > order.rank) &&
               within(order.asset, 0, count_of(visited)) && within(order.standby, kNone, standby_groups);
    };
    if (count_of(day_room) != crafts * kDays || period_room.size() != day_room.size() ||
        count_of(period_start) != kDays || standby_groups < 0 ||
        !std::ranges::all_of(
            period_start, [](int day) { return within(day, 0, kDays); }) ||
        !std::ranges::all_of(orders, is_sound) || !std::ranges::is_sorted(orders, {}, &Order::rank)) {
        throw std::invalid_argument("the backlog's model does not agree with itself");
    }
}

Week::Week(const Model& model)
    : model_(model),
      days_(model.orders.size(), kNone),
      day_room_(model.day_room),
      period_room_(model.period_room),
      evenness_(model.day_room.size() / kDays),
      at_asset_(model.visited.size() * kDays),
      down_(static_cast<std::size_t>(model.standby_groups) * kDays) {
    double hours = 0;
    for (const Order& order : model.orders) hours += order.parts[0].hours / count_of(model.orders);
    for (int craft = 0; craft < count_of(evenness_); ++craft) {
        evenness_[craft] = kEvenDays * kDays / (2 * hours * (room(craft) + hours));
    }
}

double Week::room(int craft) const {
    const auto days = day_room_.begin() + cell(craft, 0);
    return std::accumulate(days, days + kDays, 0.0);
}

bool Week::fits(int order, int day) const {
    const Order& own = model_.orders[order];
    const int covers = own.covers[day];
    bool fits = covers != 0;
    int period = kNone;
    int in_period = 0;
    for_days(covers, [&](int each) {
        in_period = model_.period_start[each] == period ? in_period + 1 : 1;
        period = model_.period_start[each];
        for (const Part& part : own.parts) {
            fits = fits && part.hours <= day_room_[cell(part.craft, each)] + kRounding &&
                   in_period * part.hours <= period_room_[cell(part.craft, period)] + kRounding;
        }
        if (own.standby != kNone) {
            const Down& down = down_[cell(own.standby, each)];
            fits = fits && (down.orders == 0 || down.asset == own.asset);
        }
    });
    return fits;
}

void Week::put(int order, int day) {
    if (days_[order] != kNone) apply(model_.orders[order], days_[order], -1);
    days_[order] = day;
    if (day != kNone) apply(model_.orders[order], day, 1);
}

double Week::price_of(int order, int day) {
    const double before = price_;
    put(order, day);
    const double added = price_ - before;
    put(order, kNone);
    price_ = before;
    return added;
}

void Week::apply(const Order& order, int day, int sign) {
    price_ += sign * (order.prices[day] - order.wait_price);
    for_days(order.covers[day], [&](int each) {
        for (const Part& part : order.parts) {
            double& room = day_room_[cell(part.craft, each)];
            const double left = room - (sign * part.hours);
            price_ += evenness_[part.craft] * ((left * left) - (room * room));
            room = left;
            period_room_[cell(part.craft, model_.period_start[each])] -= sign * part.hours;
        }
        int& others = at_asset_[cell(order.asset, each)];
        const bool is_alone = others == (sign > 0 ? 0 : 1);
        if (is_alone && ((model_.visited[order.asset] >> each) & 1) == 0) price_ += sign;
        others += sign;
        if (order.standby != kNone) {
            Down& down = down_[cell(order.standby, each)];
            down = {order.asset, down.orders + sign};
        }
    });
}

}  // namespace pmsp::backlog
