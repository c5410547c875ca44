#pragma once

#include <cstdint>
#include <vector>

namespace pmsp::backlog {

inline constexpr int kNone = -1;
inline constexpr int kDays = 7;

// One craft's hours on each day of an order.
struct Part {
    int craft;
    double hours;
};

// Its hours count at `rank` if it is in the week, and at `on_time_rank` too if it ends by `latest`.
// Ranks are compared one by one, the lowest first. Prices only settle ties, in units of one extra stop.
struct Order {
    std::vector<Part> parts;
    // By first day: the days that it then takes, as bits, or 0 if it may not begin there.
    std::vector<int> covers;
    std::vector<double> prices;
    double wait_price;  // of being left out
    int rank;
    int on_time_rank;  // or kNone
    int latest;
    int asset;
    int standby;  // the group in which it takes its asset down, or kNone
};

// A week whose visits have their days, and the orders that may fill it, in the order of their ranks.
struct Model {
    std::vector<Order> orders;
    // (crafts, kDays) each: the hours that are free on a day, and in the period that begins on it.
    std::vector<double> day_room;
    std::vector<double> period_room;
    std::vector<int> period_start;  // by day
    std::vector<int> visited;       // by asset: the days on which it has a visit, as bits
    int standby_groups;

    // Throws std::invalid_argument unless the sizes and indices agree.
    void validate() const;
};

// The first day of each order, or kNone. It is the same for the same seed.
std::vector<int> fill(const Model& model, std::uint64_t seed);

}  // namespace pmsp::backlog
