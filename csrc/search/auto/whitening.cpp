#include "search/auto/whitening.hpp"

#include <cmath>
#include <numbers>
#include <utility>

namespace pmsp {
namespace {

// Gauss-Jordan, which needs no pivoting on a definite matrix.
void invert(std::span<std::complex<double>> matrix, int n) {
    for (int pivot = 0; pivot < n; ++pivot) {
        const double inverse = 1 / std::exchange(matrix[(pivot * n) + pivot], 1).real();
        for (int column = 0; column < n; ++column) matrix[(pivot * n) + column] *= inverse;
        for (int row = 0; row < n; ++row) {
            if (row == pivot) continue;
            const auto factor = std::exchange(matrix[(row * n) + pivot], 0);
            for (int column = 0; column < n; ++column)
                matrix[(row * n) + column] -= factor * matrix[(pivot * n) + column];
        }
    }
}

}  // namespace

double Whitening::work(const Problem& problem) {
    const double cells = problem.cells();
    double entries = 0;
    for (const Pattern& pattern : problem.patterns()) entries += pattern.entries();
    return cells *
           ((0.6 * cells) + (0.06 * entries) + (2.0 * problem.shape().resources * problem.shape().resources));
}

Whitening::Whitening(const Problem& problem) : problem_(&problem), frequencies_(problem.shape().periods / 2) {
    const auto [resources, periods] = problem.shape();
    for (int t = 0; t < periods; ++t) turns_.push_back(std::polar(1.0, 2 * std::numbers::pi * t / periods));
    spectra_.resize(static_cast<std::size_t>(frequencies_) * resources * resources);
    std::vector<double> squared_scales(problem.patterns().size());
    for (const int index : problem.movable())
        squared_scales[problem.machine(index).pattern] += std::pow(problem.machine(index).scale, 2);
    for (std::size_t k = 0; k < squared_scales.size(); ++k)
        add_spectrum(problem.patterns()[k], squared_scales[k]);

    // In units of the power that a typical move spends most of its energy at.
    double power = 0;
    double squares = 0;
    for (int i = 0; i < count_of(spectra_); ++i) {
        if (i % resources == i / resources % resources) power += spectra_[i].real();
        squares += std::norm(spectra_[i]);
    }
    for (Complex& entry : spectra_) entry *= squares > 0 ? power / squares : 0;
}

void Whitening::add_spectrum(const Pattern& pattern, double weight) {
    const int resources = problem_->shape().resources;
    const int periods = problem_->shape().periods;
    std::vector<Complex> waves(static_cast<std::size_t>(frequencies_) * resources);
    pattern.for_each_entry(0, [&](int cell, double amount) {
        const double weighted = amount * std::sqrt(weight * problem_->cell_weights()[cell]);
        for (int f = 0, t = cell / resources, phase = t; f < frequencies_;
             ++f, phase += phase + t >= periods ? t - periods : t) {
            waves[(f * resources) + (cell % resources)] += weighted * std::conj(turns_[phase]);
        }
    });
    for (int i = 0; i < count_of(spectra_); ++i) {
        const int first = i / (resources * resources) * resources;
        spectra_[i] += waves[i / resources] * std::conj(waves[first + (i % resources)]);
    }
}

// At each frequency the form is boost * (I + (boost - 1) spectrum)^-1.
Metric Whitening::metric(double boost) const {
    const auto [n, periods] = problem_->shape();
    const auto& weights = problem_->cell_weights();
    Array<double> responses(static_cast<std::size_t>(n) * problem_->cells());
    std::vector<Complex> form(static_cast<std::size_t>(n) * n);
    for (int f = 1; f <= frequencies_; ++f) {
        for (int i = 0; i < n * n; ++i)
            form[i] =
                (((boost - 1) * spectra_[((f - 1) * n * n) + i]) + (i / n == i % n ? 1.0 : 0.0)) / boost;
        invert(form, n);
        const double mirrored = 2 * f == periods ? 1 : 2;
        for (int i = 0; i < n * n; ++i) {
            const Complex entry = form[i] * (std::sqrt(weights[i / n] * weights[i % n]) * mirrored / periods);
            double* response = &responses[(i % n * problem_->cells()) + (i / n)];
            for (int t = 0, phase = 0; t < periods;
                 ++t, phase += phase + f >= periods ? f - periods : f, response += n) {
                *response += (entry.real() * turns_[phase].real()) - (entry.imag() * turns_[phase].imag());
            }
        }
    }
    return {*problem_, responses};
}

}  // namespace pmsp
