#pragma once

#include <functional>

#include "model/load_state.hpp"
#include "model/overload_tally.hpp"
#include "search/anneal/budget.hpp"
#include "search/anneal/drift.hpp"
#include "search/anneal/range.hpp"
#include "search/anneal/walk.hpp"

namespace pmsp {

// What a strategy is told before each temperature. `progress` runs from 0 to 1 over the cooling.
struct CoolingStep {
    double progress;
    double temperature;
    const OverloadTally* overloads;  // at the last temperature
};

// One turn of a strategy. For one that anneals it is one cooling, and the others read only `until`.
struct Turn {
    double until = 1;   // the share of the run at which it ends
    double reheat = 1;  // below 1, it starts this far up the range, from the best plan
    double deepen = 1;  // the knee lies up to this many times colder than the calibration found
    bool from_best =
        false;             // it starts from the best plan, about as warm as that is, and needs no calibration
    bool firm = false;     // limits count for much from the start
    bool resample = true;  // false: the replicas are independent annealers
    double gain = 0;       // how many times the drift counts, at most
    std::function<void(const CoolingStep&)> steer = nullptr;
};

// Population annealing. Replicas cool side by side, and at each new temperature those with low energy
// replace those with high. A large plant gets a few long chains, and a small one hundreds.
template <class AnyState>
class Annealer {
public:
    // Every argument must outlive the annealer. `shared` is what its states are built on.
    Annealer(Run& run, Budget& budget, const Neighbourhood& neighbourhood,
             const typename AnyState::Shared& shared);

    // Finds the temperature range by a quick cooling that ends at this share of the run. Returns the score of
    // the best plan that it met.
    Score calibrate(double until);
    // Cools once, offers the run its best plans, and returns the best score. Unless the turn is `from_best`,
    // `calibrate` must have run.
    Score cool(const Turn& turn);
    // Takes the cold end from the last cooling, which saw lower energies than the quick one.
    void refine_range();

private:
    struct Replica {
        Options plan;
        double energy = 0;
        Record record;
        Drift drift;
    };
    struct alignas(64) Worker {
        AnyState state;
        OverloadTally overloads;
    };

    double reset_work() const { return AnyState::reset_work(*shared_); }
    bool sees_limits() const { return overloads_.cells() > 0; }
    int population_for(double work, bool resample) const;
    void begin(int population, bool from_best);
    double highest_temperature();
    Range range_of_best();
    void step(double temperature, double work);
    void walk(Replica& replica, Worker& worker, double temperature, double work, Rng rng, Tallies& tallies);
    void collect(double temperature);
    void resample(double beta_change);

    Run* run_;
    Budget* budget_;
    const Neighbourhood* neighbourhood_;
    const typename AnyState::Shared* shared_;
    Mix mix_;
    Range range_;
    Array<Worker> workers_;
    Array<Replica> replicas_;
    Array<Tallies> tallies_;
    OverloadTally overloads_;
    std::vector<Reading> readings_;
    Score record_;  // by the states' own account
    Score best_;
    double gain_ = 0;
};

extern template class Annealer<GramState>;
extern template class Annealer<LoadState>;

}  // namespace pmsp
