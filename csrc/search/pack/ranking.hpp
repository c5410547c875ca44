#pragma once

#include <cmath>

#include "model/rng.hpp"
#include "search/pack/packing.hpp"

namespace pmsp {

// How a beam ranks partial plans that have placed equally many jobs. One unit is a job of mean area.
//
// A plan is promising if its jobs are large and long, which leaves the small ones for the last gaps, and if
// its room rises in few and high steps, since each step must be filled exactly by the jobs that are left.
// The weights were fitted on generated perfect packings. Each search draws its own near them, so that
// searches fail in different ways.
class Ranking {
public:
    Ranking(const Packing& packing, int highest_room, Rng& rng) : step_costs_(highest_room + 1) {
        const auto near = [&](double weight) { return weight * std::exp(kSpread * (rng.unit() - 0.5)); };
        double area = 0;
        double length = 0;
        for (const Packing::Job& job : packing.jobs()) {
            area += job.area;
            length += job.length;
        }
        const double jobs = count_of(packing.jobs());
        const double longness = near(kLong);
        const double shortness = 2 * kShort * rng.unit();
        for (const Packing::Job& job : packing.jobs()) {
            const double relative = job.length * jobs / length;
            const double value = (job.area * jobs / area) + (longness * relative) - (shortness / relative);
            // Twins are placed in their own order, which the order by value must not go against.
            values_.push_back(job.twin < 0 ? static_cast<float>(value + (kNoise * rng.unit()))
                                           : values_[job.twin]);
        }
        waste_ = static_cast<float>(near(kWastePerJob) * jobs);
        finish_ = static_cast<float>(near(kFinish) * length / area);
        const double step = near(kStep);
        for (int height = 1; height <= highest_room; ++height)
            step_costs_[height] = static_cast<float>(step * std::log(1.0 * highest_room / height));
    }

    // The gain from placing a job.
    float value(int job) const { return values_[job]; }
    // The further gain if it ends with the horizon, where it leaves no step.
    float finish(int height) const { return finish_ * static_cast<float>(height); }
    // The cost of a change in the room from one period to the next. Jobs must begin or end there to meet it.
    float step(int rise) const { return step_costs_[std::min(std::abs(rise), count_of(step_costs_) - 1)]; }
    // The cost of the room that is left in the period being filled.
    float gap(int room) const { return kGap * step(room); }
    // The cost of wasting all the room that can be spared.
    float waste() const { return waste_; }

private:
    static constexpr double kLong = 0.7;
    static constexpr double kShort = 2;  // only short jobs can make the last periods come out even
    static constexpr double kFinish = 0.8;
    static constexpr double kStep = 0.4;
    static constexpr double kWastePerJob =
        0.5;  // spare room is needed at the end, when there is little choice
    static constexpr float kGap = 0.75;
    static constexpr double kSpread = 1.2;
    static constexpr double kNoise = 0.3;

    Array<float> values_, step_costs_;
    float finish_, waste_;
};

}  // namespace pmsp
