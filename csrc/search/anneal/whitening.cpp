#include "search/anneal/whitening.hpp"

#include <cmath>
#include <utility>

#include "search/knob.hpp"

namespace pmsp {

Whitening::Whitening(GramTable& table)
    : table_(&table),
      resources_(table.problem().shape().resources),
      covariance_(table.resource_covariance()) {
    const double norm =
        std::sqrt(kernels().dot(covariance_.data(), covariance_.data(), count_of(covariance_)));
    for (double& entry : covariance_) entry /= norm + 1e-300;
}

bool Whitening::matters() const {
    const Array<double> metric = metric_for(100);
    for (int r = 0; r < resources_; ++r) {
        if (table_->problem().weights()[r] > 0 && metric[(r * resources_) + r] > 3) return true;
    }
    return false;
}

// boost * (I + (boost - 1) covariance)^-1, by Gauss-Jordan, which needs no pivoting on a definite matrix.
Array<double> Whitening::metric_for(double boost) const {
    const int n = resources_;
    Array<double> matrix(covariance_.size());
    for (int i = 0; i < n * n; ++i)
        matrix[i] = (((boost - 1) * covariance_[i]) + (i / n == i % n ? 1 : 0)) / boost;
    for (int pivot = 0; pivot < n; ++pivot) {
        const double inverse = 1 / std::exchange(matrix[(pivot * n) + pivot], 1);
        for (int column = 0; column < n; ++column) matrix[(pivot * n) + column] *= inverse;
        for (int row = 0; row < n; ++row) {
            if (row == pivot) continue;
            const double factor = std::exchange(matrix[(row * n) + pivot], 0);
            for (int column = 0; column < n; ++column)
                matrix[(row * n) + column] -= factor * matrix[(pivot * n) + column];
        }
    }
    return matrix;
}

bool Whitening::set_boost(double boost) {
    boost = std::clamp(boost, 1.0, knob("MOSTBOOST", 1e4));
    if (boost == boost_ || (boost > 1 && std::abs(std::log(boost / boost_)) < 0.25)) return false;
    boost_ = boost;
    table_->set_metric(metric_for(boost));
    return true;
}

}  // namespace pmsp
