#pragma once

#include <functional>

#include "model/load_state.hpp"
#include "search/anneal/budget.hpp"
#include "search/anneal/drift.hpp"
#include "search/anneal/range.hpp"
#include "search/anneal/walk.hpp"

namespace pmsp {

// What the terrain may react to between two temperatures.
struct Stage {
    double progress;
    std::span<const double> overloaded_share;  // per cell, over the last temperature
};

// One cooling.
struct Episode {
    double until = 1;      // the share of the run at which it ends
    double reheat = 1;     // below 1, it starts this far up the range, from the best plan
    bool resample = true;  // false: the replicas are independent annealers
    double gain = 0;       // how many times the drift counts, at most
    std::function<void(const Stage&)> steer = nullptr;
};

// Population annealing. Replicas cool side by side, and at each new temperature those with low energy
// replace those with high. A large plant gets a few long chains, and a small one hundreds.
template <class AnyState>
class Annealer {
public:
    Annealer(Run& run, Budget& budget, const Neighbourhood& neighbourhood,
             const typename AnyState::Terrain& terrain);

    // A quick cooling from molten to frozen, which finds the range. Both return their best plan's score.
    Score calibrate(double until);
    Score cool(const Episode& episode);
    // Takes the cold end from the last cooling, which saw lower energies than the quick one.
    void refine_range();

private:
    struct Replica {
        Genes genes;
        double energy = 0;
        Record record;
        Drift drift;
    };
    struct alignas(64) Worker {
        AnyState state;
        Array<int> overloaded;
        int samples = 0;
    };

    double reset_work() const { return AnyState::reset_work(*terrain_); }
    int population_for(double work, bool resample) const;
    void begin(int population, bool from_best);
    double molten_temperature();
    void step(double temperature, double work);
    void walk(Replica& replica, Worker& worker, double temperature, double work, Rng rng, Tallies& tallies);
    void collect(double temperature);
    void resample(double beta_change);

    Run* run_;
    Budget* budget_;
    const Neighbourhood* neighbourhood_;
    const typename AnyState::Terrain* terrain_;
    Mix mix_;
    Range range_;
    Array<Worker> workers_;
    Array<Replica> replicas_;
    Array<Tallies> tallies_;
    Array<double> overloaded_share_;
    std::vector<Reading> readings_;
    Score record_;  // by the states' own account
    Score best_;
    double gain_ = 0;
};

extern template class Annealer<GramState>;
extern template class Annealer<LoadState>;

}  // namespace pmsp
