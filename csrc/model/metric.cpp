#include "model/metric.hpp"

#include "kernels/dispatch.hpp"

namespace pmsp {

Metric::Metric(const Problem& problem, std::span<const double> responses) : problem_(&problem) {
    const auto cells = static_cast<std::size_t>(problem.cells());
    for (std::size_t first = 0; first < responses.size(); first += cells) {
        const auto response = responses.subspan(first, cells);
        for (int copy = 0; copy < 2; ++copy)
            responses_.insert(responses_.end(), response.begin(), response.end());
    }
    responses_.resize(responses_.size() + kDoubleGroup);
}

Array<double> Metric::times(std::span<const double> load) const {
    const auto [resources, periods] = problem_->shape();
    const int cells = problem_->cells();
    Array<double> product(round_up(cells, kDoubleGroup));
    if (responses_.empty()) {
        std::ranges::copy(load, product.begin());
        centre(problem_->shape(), product);
        for (int cell = 0; cell < cells; ++cell) product[cell] *= problem_->cell_weights()[cell];
        return product;
    }
    Array<const double*> rows(cells);
    Array<double> amounts(cells);
    int terms = 0;
    for (int first = 0; first < cells; first += resources) {
        for (int r = 0; r < resources; ++r) {
            rows[terms] = &responses_[(std::size_t{2} * r * cells) + cells - first];
            amounts[terms] = load[first + r];
            terms += static_cast<int>(load[first + r] != 0);
        }
    }
    kernels().combine(product.data(), rows.data(), amounts.data(), terms, cells);
    return product;
}

double Metric::work(double busy_cells) const {
    return 100 + (problem_->cells() * (3 + (responses_.empty() ? 0 : 0.06 * busy_cells)));
}

void centre(Shape shape, std::span<double> load) {
    for (int r = 0; r < shape.resources; ++r) {
        double total = 0;
        for (int cell = r; cell < shape.cells(); cell += shape.resources) total += load[cell];
        const double mean = total / shape.periods;
        for (int cell = r; cell < shape.cells(); cell += shape.resources) load[cell] -= mean;
    }
}

}  // namespace pmsp
