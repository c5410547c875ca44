#pragma once

#include <cstdint>
#include <vector>

#include "search/control.hpp"

namespace pmsp {

// A branch is cut unless it could beat the best plan by this share.
inline constexpr double kProofTolerance = 1e-9;
// The searches recurse once for each machine.
inline constexpr int kMostBranchedMachines = 1000;

// The best plan that a branch and bound found. If it is `complete`, no plan is better.
struct Proof {
    std::vector<int> options;
    std::int64_t nodes = 0;
    bool complete = false;
};

// Counts nodes, and looks at the clock now and then.
class NodeBudget {
public:
    NodeBudget(Control& control, std::int64_t most_nodes, int cells)
        : control_(&control), most_nodes_(most_nodes), interval_(1 + (kCellsPerLook / cells)) {}

    // Counts one node and returns true, or returns false once the nodes or the time are used up.
    bool spend(Score best) {
        spent_ = spent_ || nodes_ >= most_nodes_;
        if (!spent_ && --until_look_ < 0) {
            until_look_ = interval_;
            const double limit = control_->seconds().value_or(0);
            control_->publish(limit > 0 ? std::min(1.0, control_->elapsed() / limit) : 0, best);
            spent_ = control_->halted();
        }
        nodes_ += static_cast<int>(!spent_);
        return !spent_;
    }
    // Whether `spend` has refused a node, so that the search is incomplete.
    bool spent() const { return spent_; }
    std::int64_t nodes() const { return nodes_; }

private:
    static constexpr int kCellsPerLook = 20000;

    Control* control_;
    std::int64_t most_nodes_;
    std::int64_t nodes_ = 0;
    int interval_;
    int until_look_ = 0;
    bool spent_ = false;
};

}  // namespace pmsp
