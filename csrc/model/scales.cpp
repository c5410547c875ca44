#include "model/scales.hpp"

#include <cmath>

namespace pmsp {

Scales::Scales(const Problem& problem) : size(problem.machines()), job(problem.shape().resources) {
    const int resources = problem.shape().resources;
    const int periods = problem.shape().periods;
    // Per pattern and resource: the sum of amounts, and of their squares, in one option.
    const std::size_t count = problem.patterns().size() * resources;
    std::vector<double> sums(count);
    std::vector<double> squares(count);
    for (std::size_t k = 0; k < problem.patterns().size(); ++k) {
        const Pattern& pattern = problem.patterns()[k];
        const int option = pattern.is_cycle() ? pattern.option_anchored_at(0) : pattern.options() / 2;
        pattern.for_each_entry(option, [&](int cell, double amount) {
            sums[(k * resources) + (cell % resources)] += amount;
            squares[(k * resources) + (cell % resources)] += amount * amount;
        });
    }
    const auto index = [&](int machine, int r) {
        return (static_cast<std::size_t>(problem.machine(machine).pattern) * resources) + r;
    };

    double weighted_jobs = 0;
    for (int r = 0; r < resources; ++r) {
        double sum = 0;
        double square = 0;
        for (const int machine : problem.movable()) {
            const double scale = problem.machine(machine).scale;
            sum += scale * sums[index(machine, r)];
            square += scale * scale * squares[index(machine, r)];
        }
        job[r] = square > 0 ? square / sum : 1;
        weighted_jobs += square > 0 ? problem.weights()[r] * job[r] * job[r] : 0;
    }

    double sum_of_squares = 0;
    for (const int machine : problem.movable()) {
        double variance = 0;
        for (int r = 0; r < resources; ++r) {
            const double mean = sums[index(machine, r)] / periods;
            const double square = squares[index(machine, r)] / periods;
            const double as_limit = (weighted_jobs > 0 ? 1e-3 * weighted_jobs : 1) / (job[r] * job[r]);
            variance += (problem.weights()[r] > 0 ? problem.weights()[r] : as_limit) *
                        std::max(square - (mean * mean), 1e-6 * square);
        }
        size[machine] = problem.machine(machine).scale * std::sqrt(variance);
        sum_of_squares += size[machine] * size[machine];
    }
    for (const double each : size) energy += each > 0 ? each * each * (each * each / sum_of_squares) : 0;
    if (energy <= 0) energy = 1;

    double smallest_job = kInfinity;
    for (int cell = 0; cell < problem.cells(); ++cell) {
        if (problem.capacity()[cell] < kInfinity)
            smallest_job = std::min(smallest_job, job[cell % resources]);
    }
    strict_penalty = 1000 * energy / smallest_job;
}

}  // namespace pmsp
