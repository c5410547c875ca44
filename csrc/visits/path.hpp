#pragma once

#include "model/rng.hpp"
#include "visits/move.hpp"

namespace pmsp::visits {

// Re-plans one asset, given everyone else's load, as a shortest path: a layer of days for each of its stops,
// and an arc wherever two days keep the gap between them. The path is exact for one job, and for jobs that
// share all their stops, unless three of its visits fall in one period or two of them overlap. Otherwise it
// is a good guess. It is always priced in full before it is taken.
class PathFinder {
public:
    explicit PathFinder(Move& move) : move_(&move), state_(&move.state()), model_(state_->model) {}

    // Gives the group's stops their best days, then each job its best stops, and a series its best option.
    // Returns whether anything moved.
    bool improve(int group, Rng& rng);

private:
    // Visits that move as one, and the cost of each day from `low` to `high`.
    struct Layer {
        int first = 0;  // into `members_`
        int end = 0;
        int low = 0;
        int high = 0;
        int least_gap = 0;  // after the layer before
        int most_gap = 0;
        const Gap* legal = nullptr;  // a gap to the layer before that the law sets
        std::size_t offset = 0;      // into `best_`
    };

    bool improve_series(int series);
    bool improve_stops(int group, Rng& rng);
    bool improve_job(int job, Rng& rng);
    void add_layer(int first, int end);
    std::span<const int> members_of(const Layer& layer) const {
        return std::span(members_).subspan(layer.first, layer.end - layer.first);
    }
    int layer_of(int visit) const;
    // The first day of the layer before, if this one is on `day`.
    int soonest_before(const Layer& layer, int day) const {
        return std::max(day - layer.most_gap,
                        layer.legal == nullptr ? 0 : model_->soonest_before(*layer.legal, day));
    }
    void link_layers(bool narrow, Rng& rng);
    void price_days(double new_stop_price);
    double price_arcs(int layer);
    bool find_path();
    // Builds the move along the shortest path and makes it, if it gains.
    bool take_path(double new_stop_price);

    Move* move_;
    State* state_;
    const Model* model_;
    Undo undo_;
    std::vector<int> members_;
    std::vector<std::pair<int, int>> layers_by_visit_;
    std::vector<Layer> layers_;
    std::vector<int> path_;
    std::vector<double> best_;
    std::vector<double> arcs_;  // by gap, the longest first
    bool has_far_gaps_ = false;
};

}  // namespace pmsp::visits
