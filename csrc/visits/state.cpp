#include "visits/state.hpp"

#include <stdexcept>

namespace pmsp::visits {

State::State(const Model& model, const Scales& scales, std::span<const int> start)
    : model(&model),
      replan_loss(0.1 * scales.usual_stop),
      days(start.begin(), start.end()),
      proposed(start.size(), kNone),
      may_move(model.groups(), 1),
      loads(model),
      stops(model, scales) {
    const auto is_outside = [&](int day) { return day < 0 || day >= model.days(); };
    if (start.size() != model.visits().size() || std::ranges::any_of(start, is_outside)) {
        throw std::invalid_argument("each visit needs a day of the plan");
    }
    Cost unused;
    for (int index = 0; index < count_of(days); ++index) stops.enter(model.visit(index), days[index], unused);
}

void State::go_to(std::span<const int> plan) {
    Cost unused;
    for (int index = 0; index < count_of(days); ++index) {
        if (days[index] == plan[index]) continue;
        stops.leave(model->visit(index), days[index], unused);
        days[index] = plan[index];
        stops.enter(model->visit(index), days[index], unused);
    }
}

Cost State::recount() {
    Cost cost;
    loads.recount(days, cost);
    stops.recount(days, cost);
    for (int index = 0; index < count_of(days); ++index) {
        const Visit& visit = model->visit(index);
        add_prices(visit, days[index], 1, cost);
        for (const Gap& gap : model->gaps_of(visit)) {
            if (gap.other > index) add_gap(gap, days[index], days[gap.other], 1, cost);
        }
    }
    return cost;
}

}  // namespace pmsp::visits
