#pragma once

#include <limits>

#include "visits/run.hpp"

namespace pmsp::visits {

// The cheapest stops that each cluster has had. Lines hardly depend on each other, so a plan can take
// each one's best, whenever that was found.
class CheapestStops {
public:
    explicit CheapestStops(Run& run)
        : run_(&run),
          cluster_of_(run.model().lines(), kNone),
          days_(run.model().visits().size()),
          least_(run.model().clusters(), std::numeric_limits<double>::infinity()) {
        for (const Order& order : run.model().orders()) {
            if (order.line != kNone) cluster_of_[order.line] = run.model().visit(order.visit).cluster;
        }
    }

    // Keeps each cluster's present days if they lose less than any before.
    void note() {
        std::vector<double> lost(least_.size());
        for (int line = 0; line < count_of(cluster_of_); ++line) {
            if (cluster_of_[line] != kNone) lost[cluster_of_[line]] += run_->state().stops.lost_on(line);
        }
        for (int cluster = 0; cluster < count_of(lost); ++cluster) {
            if (lost[cluster] >= least_[cluster]) continue;
            least_[cluster] = lost[cluster];
            for (const int visit : run_->model().visits_of_cluster(cluster))
                days_[visit] = run_->state().days[visit];
        }
    }

    // Puts each cluster there, if the whole plan gains by it.
    void restore() {
        Move move(run_->state());
        move.set_terms({.weights = run_->ranked_weights(1), .own = {}});
        for (int cluster = 0; cluster < count_of(least_); ++cluster) {
            if (std::isinf(least_[cluster])) continue;
            for (const int visit : run_->model().visits_of_cluster(cluster)) move.force(visit, days_[visit]);
            move.make(0);
        }
        run_->take_stock();
    }

private:
    Run* run_;
    std::vector<int> cluster_of_;  // by line
    std::vector<int> days_;
    std::vector<double> least_;
};

}  // namespace pmsp::visits
