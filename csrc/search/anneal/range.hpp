#pragma once

#include <vector>

namespace pmsp {

// What one temperature showed.
struct Reading {
    double temperature;
    double energy;    // the lowest among the replicas
    double mobility;  // climb per trial, of the largest machines moving alone
};

// The temperatures between which annealing does something, learnt from earlier coolings.
struct Range {
    double hot = 1;   // the largest machines start to settle
    double knee = 1;  // all but a few per cent of the energy that will go has gone
    double cold = 1;  // nothing moves any more

    // For improving a plan that holds this much energy per cell, without randomising it.
    static Range around(double energy);

    // Sets `hot` from a cooling's readings, which must begin where every move is accepted.
    void learn_hot(const std::vector<Reading>& readings);
    // Sets `knee` and `cold` from a cooling's readings, of which there must be at least one.
    void learn_cold(const std::vector<Reading>& readings, int machines);
    // Lowers the knee, but no nearer to the cold end than it is ever learnt.
    void deepen(double factor);
    // The temperature at this share of a cooling. Most of a cooling lies above the knee.
    double temperature_at(double progress) const;
};

}  // namespace pmsp
