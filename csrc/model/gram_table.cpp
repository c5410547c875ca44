#include "model/gram_table.hpp"

#include <cmath>

namespace pmsp {
namespace {

constexpr double kMostEntries = 8e6;

bool all_rotations(const Problem& problem) {
    return std::ranges::all_of(problem.patterns(), &Pattern::is_rotation);
}

double work_of_overlaps(const Problem& problem) {
    double work = 0;
    for (const Pattern& pattern : problem.patterns()) {
        work += pattern.options() * (5 + (pattern.entries() * (pattern.is_dense() ? 0.08 : 0.8)));
    }
    return work + (4.0 * problem.cells() * problem.shape().resources);
}

void centre(Shape shape, double* load) {
    for (int r = 0; r < shape.resources; ++r) {
        double total = 0;
        for (int cell = r; cell < shape.cells(); cell += shape.resources) total += load[cell];
        for (int cell = r; cell < shape.cells(); cell += shape.resources) load[cell] -= total / shape.periods;
    }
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
    return entries > kMostEntries ? kInfinity : (rows * work_of_overlaps(problem)) + (3 * entries);
}

GramTable::GramTable(const Problem& problem) : problem_(&problem), rotations_(all_rotations(problem)) {
    const int resources = problem.shape().resources;
    Array<double> identity(static_cast<std::size_t>(resources) * resources);
    for (int r = 0; r < resources; ++r) identity[(r * resources) + r] = 1;
    Array<double> load(problem.cells());
    for (const Pattern& pattern : problem.patterns()) {
        double variance = 0;
        for (int option = 0; option < (rotations_ ? 1 : pattern.options()); ++option) {
            std::ranges::fill(load, 0);
            pattern.add_to(load.data(), option, 1);
            centre(problem.shape(), load.data());
            double sum = 0;
            for (int cell = 0; cell < problem.cells(); ++cell)
                sum += problem.cell_weights()[cell] * load[cell] * load[cell];
            variance = std::max(variance, sum);
        }
        norms_.push_back(std::sqrt(variance));
    }
    lay_out();
    describe_machines();
    set_metric(identity);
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
        for (const Gene option : machine.allowed) {
            allowed_[item.allowed + (option / kMaskBits)] |= std::uint64_t{1} << (option % kMaskBits);
        }
    }
}

void GramTable::set_metric(std::span<const double> metric) {
    const auto [resources, periods] = problem_->shape();
    metric_.assign(metric.begin(), metric.end());
    for (int i = 0; i < resources * resources; ++i) {
        metric_[i] *=
            std::sqrt(problem_->weights()[i / resources] * problem_->weights()[i % resources]) / periods;
    }
    const auto& patterns = problem_->patterns();
    Array<double> load(problem_->cells());
    Array<float> overlaps(width());
    for (int k = 0; k < count_of(patterns); ++k) {
        float* rows = table_.data() + first_rows_[k];
        for (int option = 0; option < (rotations_ ? 1 : patterns[k].options()); ++option) {
            std::ranges::fill(load, 0);
            patterns[k].add_to(load.data(), option, 1);
            apply_metric(load.data());
            overlaps_of(load.data(), norms_[k], overlaps.data());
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

Array<double> GramTable::resource_covariance() const {
    const auto [resources, periods] = problem_->shape();
    std::vector<double> squared_scales(problem_->patterns().size());
    for (const int index : problem_->movable()) {
        squared_scales[problem_->machine(index).pattern] +=
            std::pow(problem_->machine(index).scale / largest_, 2);
    }
    Array<double> covariance(metric_.size());
    Array<double> load(problem_->cells());
    for (std::size_t k = 0; k < squared_scales.size(); ++k) {
        std::ranges::fill(load, 0);
        problem_->patterns()[k].add_to(load.data(), 0, 1);
        centre(problem_->shape(), load.data());
        for (int cell = 0; cell < problem_->cells(); ++cell)
            load[cell] *= std::sqrt(problem_->cell_weights()[cell]);
        for (int first = 0; first < problem_->cells(); first += resources) {
            for (int i = 0; i < resources * resources; ++i) {
                covariance[i] +=
                    squared_scales[k] * load[first + (i / resources)] * load[first + (i % resources)];
            }
        }
    }
    return covariance;
}

// Replaces a load by the metric times its deviations, and returns its variance under the metric.
double GramTable::apply_metric(double* load) const {
    const int resources = problem_->shape().resources;
    centre(problem_->shape(), load);
    std::vector<double> deviations(resources);
    double variance = 0;
    for (int first = 0; first < problem_->cells(); first += resources) {
        for (int r = 0; r < resources; ++r) deviations[r] = load[first + r];
        for (int r = 0; r < resources; ++r) {
            double sum = 0;
            for (int other = 0; other < resources; ++other)
                sum += metric_[(r * resources) + other] * deviations[other];
            load[first + r] = sum;
            variance += sum * deviations[r];
        }
    }
    return variance;
}

void GramTable::overlaps_of(const double* weighted, double unit, float* overlaps) const {
    for (std::size_t k = 0; k < norms_.size(); ++k) {
        const Pattern& pattern = problem_->patterns()[k];
        const double factor = unit * norms_[k] > 1e-300 ? 1 / (unit * norms_[k]) : 0;
        for (int option = 0; option < pattern.options(); ++option) {
            overlaps[segments_[k] + option] = static_cast<float>(factor * pattern.dot(weighted, option));
        }
    }
}

double GramTable::project(std::span<const Gene> genes, double* load, float* overlaps) const {
    problem_->fill_load(genes, load);
    const double variance = apply_metric(load);
    overlaps_of(load, largest_, overlaps);
    return variance / unit();
}

}  // namespace pmsp
