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

    // For mending a plan that holds this much energy per cell, without melting it.
    static Range around(double energy);

    // The readings must begin molten.
    void learn_hot(const std::vector<Reading>& readings);
    void learn_cold(const std::vector<Reading>& readings, int machines);
    // Lowers the knee, but no nearer to the cold end than it is ever learnt.
    void deepen(double factor);
    // Most of a cooling lies above the knee.
    double temperature_at(double progress) const;
};

}  // namespace pmsp
