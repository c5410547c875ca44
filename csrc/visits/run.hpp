#pragma once

#include <optional>

#include "visits/epochs.hpp"

namespace pmsp::visits {

// What a search of single visits is asked.
struct Request {
    std::optional<double> sweeps;  // it ends after these or at the time limit; one of the two must be set
    std::uint64_t seed = 0;
    int threads = 1;
    bool lowers_peak = false;
    bool is_replan = false;                   // it stays close to the start
    bool keeps_periods = false;               // no move can change a period's load, so only days are levelled
    bool only_fits = false;                   // it ends once the plan fits with few changes
    std::optional<double> production_weight;  // in units of level; without it, lost production comes first
    std::optional<int> most_moved;            // groups that may leave their home days
    std::span<double> best_loads;             // takes the best plan's load per period, before each report
};

// One search in progress: its plan, its budget, and the best plan so far.
class Run {
public:
    Run(const Model& model, std::span<const int> start, const Request& request, Control& control);

    const Model& model() const { return *state_.model; }
    const Request& request() const { return request_; }
    const Scales& scales() const { return scales_; }
    State& state() { return state_; }
    Epochs& epochs() { return epochs_; }
    // Of the present plan. Its `peak` is the weighted sum of the highest loads, if that is to be lowered.
    const Cost& cost() const { return cost_; }
    const Cost& best_cost() const { return best_cost_; }
    std::span<const int> best() const { return best_; }
    // Counts the times that the best plan got better in more than the level of its days.
    int gains() const { return gains_; }

    // Runs an epoch, counts it against the budget, and takes stock. Returns whether anything moved.
    bool play(Epoch epoch);
    // Works out the present plan's cost afresh, and keeps the plan if it is the best.
    void take_stock();
    // Goes back to the best plan.
    void return_to_best();
    // Whether a plan of cost `one` is better than one of cost `two`, by the terms that come before level.
    bool outranks(const Cost& one, const Cost& two) const { return compare(one, two, false) < 0; }
    // Weights under which each term comes before the next, down to level, which has `level_weight`.
    Weights ranked_weights(double level_weight) const;

    double sweeps() const { return sweeps_; }
    // The share of the time or of the sweeps that is used, whichever is further.
    double done() const;
    // Whether time is up, or the user has stopped it.
    bool is_halted() { return control_->halted(); }
    bool is_over() { return is_halted() || done() >= 1; }

private:
    int compare(const Cost& one, const Cost& two, bool with_level) const;

    Request request_;
    Control* control_;
    Scales scales_;
    Cost noise_;
    State state_;
    Epochs epochs_;
    Cost cost_;
    Cost best_cost_;
    std::vector<int> best_;
    Score best_score_;
    double sweeps_ = 0;
    int gains_ = 0;
};

}  // namespace pmsp::visits
