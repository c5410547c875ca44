#pragma once

#include <vector>

namespace pmsp {

// What one temperature showed.
struct Reading {
    double temperature;
    double energy;    // the lowest among the replicas
    double mobility;  // travel per trial, of the largest machines moving alone
};

// The temperatures between which annealing does something.
struct Range {
    double hot = 1;
    double cold = 1;
};

// From a cooling that began molten: where the largest machines start to settle.
double settling_temperature(const std::vector<Reading>& readings);
// Where the energy comes within a few temperatures of its last value.
double freezing_temperature(const std::vector<Reading>& readings);

}  // namespace pmsp
