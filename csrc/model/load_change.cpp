#include "model/load_change.hpp"

#include <bit>

#include "kernels/dispatch.hpp"

namespace pmsp {
namespace {

bool netting_pays(const Problem& problem) {
    std::int64_t options = 0;
    for (const Pattern& pattern : problem.patterns()) {
        if (pattern.window(0) == nullptr) return false;
        options += pattern.options();
    }
    return options <= problem.machines();
}

}  // namespace

LoadChange::LoadChange(const Problem& problem)
    : problem_(&problem), sum_(round_up(problem.cells(), kDoubleGroup)), scattered_(problem.cells()) {
    for (const Pattern& pattern : problem.patterns()) cycles_.push_back(pattern.window(0));
    if (netting_pays(problem)) {
        for (const Pattern& pattern : problem.patterns()) {
            first_nets_.push_back(count_of(windows_));
            for (int option = 0; option < pattern.options(); ++option)
                windows_.push_back(pattern.window(option));
        }
    }
    nets_.resize(windows_.size());
    rows_.resize(std::max(kBatch, count_of(nets_)));
    scales_.resize(rows_.size());
}

// For a pattern without windows, or when the batch is full.
void LoadChange::scatter(int machine, int from, int to) {
    problem_->move(scattered_.data(), machine, from, to);
    if (terms_ == kBatch) add_rows(scattered_.data(), nullptr);
    any_scattered_ = true;
}

void LoadChange::apply(double* gains, double* loses) {
    if (!nets_.empty()) gather_nets();
    if (terms_ > 0) add_rows(gains, loses);
    if (!any_scattered_) return;
    add(scattered_.data(), gains, loses);
    std::ranges::fill(scattered_, 0);
    any_scattered_ = false;
}

double LoadChange::work(double moves) const {
    const double rows = nets_.empty() ? 2 * moves : std::min<double>(2 * moves, count_of(nets_));
    return (2 * moves) + (rows * problem_->fill_work() / problem_->machines());
}

// Without a branch, which would be unpredictable.
void LoadChange::gather_nets() {
    std::size_t terms = 0;
    for (std::size_t option = 0; option < nets_.size(); ++option) {
        const double net = nets_[option];
        rows_[terms] = windows_[option];
        scales_[terms] = net;
        terms += static_cast<std::size_t>(std::bit_cast<std::uint64_t>(net) != 0);
    }
    terms_ = static_cast<int>(terms);
    std::ranges::fill(nets_, 0.0);
}

void LoadChange::add(const double* change, double* gains, double* loses) const {
    kernels().add(gains, change, 1, problem_->cells());
    if (loses != nullptr) kernels().add(loses, change, -1, problem_->cells());
}

void LoadChange::add_rows(double* gains, double* loses) {
    kernels().combine(sum_.data(), rows_.data(), scales_.data(), terms_, problem_->cells());
    add(sum_.data(), gains, loses);
    terms_ = 0;
}

}  // namespace pmsp
