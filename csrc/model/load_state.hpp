#pragma once

#include "model/rotation_pricer.hpp"

namespace pmsp {

// A State that holds the plan's load, and takes its energy from a CostModel, so that it sees limits and
// peaks. Trying a move is O(entries of the pattern). State describes the members that both kinds share.
class alignas(64) LoadState : public State {
public:
    using Shared = CostModel;

    // The cost model must outlive the state. Call `reset` first, and again after the cost model changes.
    explicit LoadState(const CostModel& cost_model);

    static double reset_work(const CostModel& cost_model) {
        return cost_model.problem().fill_work() + (2.0 * cost_model.problem().cells());
    }

    void reset(std::span<const Option> plan, std::span<const double> bias = {});
    // The plan's load per cell.
    const Array<double>& load() const { return load_; }
    double unbiased_energy(const Array<double>& /*load*/) {
        rescore({});
        return energy_;
    }

    double delta(int machine, int option);
    // Tries all options or a sample, and draws one of those whose delta is below the threshold.
    Move draw_move(int machine, double threshold, Rng& rng);
    double pair_delta(int first, int first_to, int second, int second_to);
    double twin_delta(int first, int second) {
        return pair_delta(first, plan_[second], second, plan_[first]);
    }

    void apply(int machine, int option);
    void swap_twins(int first, int second);

    // The score if it may beat the record, else an infinite one.
    Score score_against(const Score& record);

    // The change of energy if the option's load is added (`sign` 1) or taken away (`sign` -1).
    double cost_of(int machine, int option, double sign);
    // Takes the machines' load away. Each must be put in again before any move is tried.
    void take_out(std::span<const int> machines);
    // Adds a machine that was taken out, at this option.
    void put_in(int machine, int option);
    // Adds it at its cheapest option, or at the cheapest of `tries` random ones where pricing all is slow.
    void put_in_best(int machine, int tries, Rng& rng);

private:
    double put(int machine, int option, double sign);
    bool pricer_pays(int machine, int tries) const;
    void show_pricer();
    void rescore(std::span<const double> bias);
    void add(int machine, int option, double sign, double cost);
    void show_pricer(int machine, int option);
    double mean_term() const;
    double mean_term_change(int machine, int option, double scale) const;

    const CostModel* cost_model_;
    CellCosts costs_{};
    RotationPricer pricer_;
    Array<double> load_;
    Array<double> biased_pivot_;
    Array<double> surplus_;  // per resource: the total load less the total of the pivots
    double mean_term_ = 0;   // the cells cost this much more than the energy
};

}  // namespace pmsp
