#pragma once

#include <cstdlib>

#include "visits/loads.hpp"
#include "visits/stops.hpp"

namespace pmsp::visits {

// A plan in the making: a day for each visit, with its loads and stops.
struct State {
    // Throws std::invalid_argument unless `start` has a day of the plan for each visit.
    State(const Model& model, const Scales& scales, std::span<const int> start);

    // Moves every visit to its day in `plan`. Call `recount` before using the loads.
    void go_to(std::span<const int> plan);
    // The whole cost. It sums the loads afresh, so that rounding errors do not build up.
    Cost recount();

    // Adds `sign` times what the visit costs on `day`, leaving aside loads, stops and gaps.
    void add_prices(const Visit& visit, int day, double sign, Cost& cost) const {
        if (visit.series == kNone && !model->allows(visit, day)) cost.broken += sign * kOutsideWindow;
        double& term = model->arrays().keeps_agreed ? cost.changes : cost.level;
        cost.level += sign * visit.early_price * std::max(visit.due - day, 0);
        term += sign * visit.delay_price * std::max(day - visit.earliest, 0);
        if (day == visit.home) return;
        term += sign * visit.replan_price;
        if (visit.replan_price > 0 && model->orders()[visit.first_order].line != kNone)
            cost.production += sign * replan_loss;
        cost.day_level += sign * (visit.move_price + (visit.distance_price * std::abs(day - visit.home)) +
                                  (visit.weekend_price * model->arrays().weekends[day]));
    }
    // Adds `sign` times what the gap costs when this visit is on day `here`, and the other on `there`.
    void add_gap(const Gap& gap, int here, int there, double sign, Cost& cost) const {
        const int days = there - here;
        int outside = std::max(gap.least - days, days - gap.most);
        if (gap.legal != kNone) {
            outside =
                std::max(outside, model->soonest_before(gap, std::max(here, there)) - std::min(here, there));
        }
        if (outside > 0) cost.broken += sign * kOutsideGap * (1 + outside);
        cost.level +=
            sign * gap.early_price * std::max(gap.usual > 0 ? gap.usual - days : days - gap.usual, 0);
    }

    // An extra stop counts 1. A window matters more than a gap, and a gap more than stops.
    static constexpr double kOutsideGap = 64;
    static constexpr double kOutsideWindow = 1 << 20;

    const Model* model;
    double replan_loss;  // the lost production that moving a planned stop counts as
    Array<int> days;
    Array<int> proposed;                 // a visit's day in the move being tried, or kNone
    std::vector<std::uint8_t> may_move;  // by group
    Loads loads;
    Stops stops;
};

}  // namespace pmsp::visits
