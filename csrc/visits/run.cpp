#include "visits/run.hpp"

namespace pmsp::visits {
namespace {

// Re-planning a group as shortest paths takes about as long as this many sweeps over its visits.
constexpr double kSweepsInAPath = 25;
// How far the weight of a term stands above all that the terms after it can change.
constexpr double kPrecedence = 1e4;

}  // namespace

Run::Run(const Model& model, std::span<const int> start, const Request& request, Control& control)
    : request_(request),
      control_(&control),
      scales_(model),
      noise_(noise_of(scales_)),
      state_(model, scales_, start),
      epochs_(state_, control, request.seed, request.threads) {
    take_stock();
}

bool Run::play(Epoch epoch) {
    epoch.terms.stops_can_gain = cost_.broken > 0 || cost_.changes > 0 || model().downs() > 0;
    const bool moved = epochs_.run(epoch);
    sweeps_ += epoch.sweeps + (kSweepsInAPath * epoch.path_share);
    take_stock();
    return moved;
}

void Run::take_stock() {
    cost_ = state_.recount();
    cost_.peak = 0;
    for (int resource = 0; request_.lowers_peak && resource < model().resources(); ++resource) {
        cost_.peak += model().arrays().peak_weights[resource] * state_.loads.highest(resource);
    }
    const int order = best_.empty() ? -1 : compare(cost_, best_cost_, true);
    if (order < 0 || (order == 0 && cost_.day_level < best_cost_.day_level)) {
        gains_ += order < 0 ? 1 : 0;
        best_.assign(state_.days.begin(), state_.days.end());
        best_cost_ = cost_;
        best_score_ = {.overload = cost_.overload,
                       .objective = request_.lowers_peak ? cost_.peak : state_.loads.spread()};
        std::ranges::transform(state_.loads.cells().first(request_.best_loads.size()),
                               request_.best_loads.begin(), &Cell::load);
    }
    control_->publish(std::min(done(), 1.0), best_score_);
}

void Run::return_to_best() {
    state_.go_to(best_);
    take_stock();
}

int Run::compare(const Cost& one, const Cost& two, bool with_level) const {
    const Cost change = one - two;
    const auto sign = [](double more, double size, double noise) {
        return std::abs(more) <= noise + (1e-11 * size) ? 0 : more < 0 ? -1 : 1;
    };
    int order = sign(change.broken, 0, noise_.broken);
    if (order == 0) order = sign(change.overload, one.overload, noise_.overload);
    if (order == 0) order = sign(change.changes, 0, noise_.changes);
    if (order == 0 && !request_.production_weight) {
        order = sign(change.production, one.production, noise_.production);
    }
    if (order == 0) order = sign(change.peak, one.peak, noise_.peak);
    if (order != 0 || !with_level) return order;
    const double weight = request_.production_weight.value_or(0);
    return sign(change.level + (weight * change.production), one.level + (weight * one.production),
                noise_.level);
}

Weights Run::ranked_weights(double level_weight) const {
    Cost weight{.level = level_weight, .day_level = 1};
    double swing = level_weight * scales_.level_swing;
    if (request_.production_weight) {
        weight.production = level_weight * *request_.production_weight;
        swing += weight.production * scales_.most_stop;
    }
    const auto put_first = [&](double& term, double least, double most) {
        term = kPrecedence * swing / least;
        swing = term * most;
    };
    if (request_.lowers_peak) put_first(weight.peak, scales_.hours, scales_.most_hours);
    if (!request_.production_weight && scales_.most_stop > 0) {
        put_first(weight.production, scales_.least_stop, scales_.most_stop);
    }
    if (model().counts_changes()) put_first(weight.changes, model().extra_stop(), 1);
    put_first(weight.priced_overload, scales_.hours, scales_.clash);
    put_first(weight.broken, 1, 1);
    return {.weight = weight, .noise = noise_};
}

double Run::done() const {
    const auto share = [](double used, std::optional<double> limit) {
        return !limit ? 0 : *limit > 0 ? used / *limit : 1;
    };
    return std::max(share(sweeps_, request_.sweeps), share(control_->elapsed(), control_->seconds()));
}

}  // namespace pmsp::visits
