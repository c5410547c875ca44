#include "model/gram_table.hpp"

#include <cmath>

namespace pmsp {
namespace {

constexpr double kMostEntries = 8e6;

bool all_rotations(const Problem& problem) {
    return std::ranges::all_of(problem.patterns(), &Pattern::is_rotation);
}

double work_of_overlaps(const Problem& problem) {
    const bool rotations = all_rotations(problem);
    double work = 3.0 * problem.cells();
    for (const Pattern& pattern : problem.patterns()) {
        work += rotations ? problem.shape().periods * (1 + (0.06 * pattern.entries())) + pattern.entries()
                          : pattern.options() * (5 + (pattern.entries() * (pattern.is_dense() ? 0.08 : 0.8)));
    }
    return work;
}

}  // namespace

double GramTable::build_work(const Problem& problem) {
    double options = 0;
    for (const Pattern& pattern : problem.patterns()) options += round_up(pattern.options(), kFloatGroup);
    const double patterns = count_of(problem.patterns());
    const bool rotations = all_rotations(problem);
    const double rows = rotations ? patterns : options;
    const double entries =
        rows * (rotations ? patterns * (2 * problem.shape().periods + kFloatGroup) : options);
    return entries > kMostEntries ? kInfinity
                                  : (rows * (work_of_overlaps(problem) + (5.0 * problem.cells()))) + entries;
}

GramTable::GramTable(const Problem& problem)
    : problem_(&problem), rotations_(all_rotations(problem)), metric_(problem) {
    Array<double> load(problem.cells());
    for (const Pattern& pattern : problem.patterns()) {
        double variance = 0;
        for (int option = 0; option < (rotations_ ? 1 : pattern.options()); ++option) {
            std::ranges::fill(load, 0);
            pattern.add_to(load.data(), option, 1);
            centre(problem.shape(), load);
            variance =
                std::max(variance, kernels().dot(metric_.times(load).data(), load.data(), problem.cells()));
        }
        norms_.push_back(std::sqrt(variance));
    }
    lay_out();
    describe_machines();
    set_metric(metric_);
    project_work_ = problem.fill_work() + work_of_overlaps(problem);
}

void GramTable::lay_out() {
    const auto& patterns = problem_->patterns();
    const int periods = problem_->shape().periods;
    int width = 0;
    for (const Pattern& pattern : patterns) {
        segments_.push_back(width);
        width += round_up(rotations_ ? periods : pattern.options(), kFloatGroup);
    }
    half_norms_.resize(width);
    blocks_ = rotations_ ? count_of(patterns) : 1;
    block_width_ = width / blocks_;
    block_stride_ = rotations_ ? periods + block_width_ : width;
    option_step_ = rotations_ ? -1 : width;
    std::ptrdiff_t entries = 0;
    for (const Pattern& pattern : patterns) {
        first_rows_.push_back(entries);
        entries += std::ptrdiff_t{block_stride_} * (rotations_ ? blocks_ : pattern.options());
    }
    table_.resize(entries);
    const int resources = problem_->shape().resources;
    for (int k = 0; rotations_ && k < count_of(patterns); ++k) {
        auto& amounts = amounts_.emplace_back();
        auto& places = places_.emplace_back();
        patterns[k].for_each_entry(0, [&](int cell, double amount) {
            amounts.push_back(amount);
            places.push_back((cell % resources * 2 * periods) + periods - (cell / resources));
        });
    }
}

void GramTable::describe_machines() {
    const auto true_size = [&](int index) {
        return problem_->machine(index).scale * norms_[problem_->machine(index).pattern];
    };
    for (const int index : problem_->movable()) largest_ = std::max(largest_, true_size(index));
    // A plant of flat cycles has sizes of pure rounding error, which must not become the unit.
    const Array<double> zero(problem_->cells());
    const double level = kernels().spread(problem_->mean().data(), zero.data(),
                                          problem_->cell_weights().data(), problem_->cells());
    largest_ = std::max(largest_, 1e-9 * std::sqrt(level));
    if (largest_ <= 0) largest_ = 1;
    items_.reserve(problem_->machines());
    for (int index = 0; index < problem_->machines(); ++index) {
        const Machine& machine = problem_->machine(index);
        const int k = machine.pattern;
        const Item item{.size = true_size(index) / largest_,
                        .row = table_.data() + first_rows_[k] + (rotations_ ? problem_->shape().periods : 0),
                        .column = rotations_ ? k * block_stride_ : segments_[k],
                        .segment = segments_[k],
                        .options = problem_->pattern_of(index).options(),
                        .allowed = machine.allowed.empty() ? -1 : count_of(allowed_)};
        items_.push_back(item);
        if (!machine.allowed.empty())
            allowed_.resize(allowed_.size() + (round_up(item.options, kMaskBits) / kMaskBits));
        for (const Option option : machine.allowed) {
            allowed_[item.allowed + (option / kMaskBits)] |= std::uint64_t{1} << (option % kMaskBits);
        }
    }
}

void GramTable::set_metric(Metric metric) {
    metric_ = std::move(metric);
    const auto& patterns = problem_->patterns();
    Array<double> load(problem_->cells());
    Array<float> overlaps(width());
    for (int k = 0; k < count_of(patterns); ++k) {
        float* rows = table_.data() + first_rows_[k];
        for (int option = 0; option < (rotations_ ? 1 : patterns[k].options()); ++option) {
            std::ranges::fill(load, 0);
            patterns[k].add_to(load.data(), option, 1);
            overlaps_of(metric_.times(load).data(), norms_[k], overlaps.data());
            std::fill_n(half_norms_.begin() + segments_[k] + option, rotations_ ? block_width_ : 1,
                        overlaps[segments_[k] + option] / 2);
            if (!rotations_) std::ranges::copy(overlaps, rows + (option * option_step_));
        }
        for (int other = 0; rotations_ && other < blocks_; ++other, rows += block_stride_) {
            const int length = patterns[other].options();
            for (int first = 0; first < block_stride_; first += length) {
                std::copy_n(&overlaps[segments_[other]], std::min(length, block_stride_ - first),
                            rows + first);
            }
        }
    }
}

double GramTable::factor(double unit, std::size_t pattern) const {
    return unit * norms_[pattern] > 1e-300 ? 1 / (unit * norms_[pattern]) : 0;
}

void GramTable::overlaps_of(const double* weighted, double unit, float* overlaps) const {
    if (rotations_) {
        correlate(weighted, unit, overlaps);
        return;
    }
    for (std::size_t k = 0; k < norms_.size(); ++k) {
        const Pattern& pattern = problem_->patterns()[k];
        for (int option = 0; option < pattern.options(); ++option) {
            overlaps[segments_[k] + option] =
                static_cast<float>(factor(unit, k) * pattern.dot(weighted, option));
        }
    }
}

// Option s has period t's work in period t - s. With time reversed, all options of one entry lie in a run.
void GramTable::correlate(const double* weighted, double unit, float* overlaps) const {
    const auto [resources, periods] = problem_->shape();
    Array<double> reversed((2 * problem_->cells()) + kDoubleGroup);
    for (int r = 0; r < resources; ++r) {
        double* row = &reversed[std::size_t{2} * r * periods];
        row[0] = row[periods] = weighted[r];
        for (int t = 1; t < periods; ++t)
            row[t] = row[periods + t] = weighted[((periods - t) * resources) + r];
    }
    Array<double> sums(round_up(periods, kDoubleGroup));
    Array<const double*> rows;
    for (std::size_t k = 0; k < norms_.size(); ++k) {
        rows.resize(places_[k].size());
        std::ranges::transform(places_[k], rows.begin(), [&](int place) { return &reversed[place]; });
        kernels_->combine(sums.data(), rows.data(), amounts_[k].data(), count_of(rows), periods);
        const double scale = factor(unit, k);
        for (int option = 0; option < periods; ++option)
            overlaps[segments_[k] + option] = static_cast<float>(scale * sums[option]);
    }
}

double GramTable::project(Array<double> load, float* overlaps) const {
    centre(problem_->shape(), load);
    const Array<double> weighted = metric_.times(load);
    if (overlaps != nullptr) overlaps_of(weighted.data(), largest_, overlaps);
    return kernels_->dot(weighted.data(), load.data(), problem_->cells()) / unit();
}

}  // namespace pmsp
