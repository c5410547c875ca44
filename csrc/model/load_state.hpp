#pragma once

#include "model/rotation_pricer.hpp"

namespace pmsp {

// A plan with its loads. A trial costs O(entries of the pattern), and sees limits and peaks.
class alignas(64) LoadState : public State {
public:
    using Terrain = LoadTerrain;

    explicit LoadState(const LoadTerrain& terrain);

    static double reset_work(const LoadTerrain& terrain) {
        return terrain.problem().fill_work() + (2.0 * terrain.problem().cells());
    }

    void reset(std::span<const Gene> genes, std::span<const double> bias = {});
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
        return pair_delta(first, genes_[second], second, genes_[first]);
    }

    void apply(int machine, int option);
    void swap_twins(int first, int second);

    // The score if it may beat the record, else an infinite one.
    Score score_against(const Score& record);

    // For building a plan machine by machine. `sign` is 1 to put a machine in, and -1 to take it out.
    double cost_of(int machine, int option, double sign);
    void take_out(std::span<const int> machines);
    void put_in(int machine, int option);
    // At the cheapest option, or at the cheapest of a few where each must be priced on its own.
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

    const LoadTerrain* terrain_;
    CellCosts costs_{};
    RotationPricer pricer_;
    Array<double> load_;
    Array<double> biased_pivot_;
    Array<double> surplus_;  // per resource: the total load less the total of the pivots
    double mean_term_ = 0;   // the cells cost this much more than the energy
};

}  // namespace pmsp
