#pragma once

#include <memory>

#include "model/problem.hpp"

namespace pmsp {

// A problem restated for a packer that fills one resource from the first period to the last. The jobs are
// the movable machines whose options begin their work on that resource in different periods. All other
// machines stay where a given plan has them. Loads are counted in whole units, rounded to the safe side.
class Packing {
public:
    using Units = std::int16_t;

    // An amount in one cell of a table of room, which has a row of periods for each resource that is limited.
    // The packed resource's row comes first.
    struct Part {
        int cell;
        Units amount;
    };
    // A job at one option: `height` in each of `length` periods from its first, and then any further parts.
    struct Placement {
        Units height = 0;  // 0: the job has no option that begins here
        Units length = 0;
        Option option = 0;
        bool is_shift = false;  // it is the placement of the period before, one period later
        int first_part = 0;
        int end_part = 0;
    };
    struct Job {
        int machine;
        int latest;  // the last period in which it can begin
        int area;    // the least load that it puts on the packed resource
        int length;  // the periods in which it does so
        int run;     // the same if they are always consecutive and equally loaded, and else 1
        int twin;    // an earlier job that is just the same, or -1
    };

    // Returns null unless the jobs bring most of the resource's movable load, and are few enough. The
    // other resources keep to their limits, or to the plan's load where that is higher. Under the peak
    // objective they also keep to the plan's peaks.
    static std::unique_ptr<Packing> of(const Problem& problem, std::span<const Option> plan, int resource);
    // Estimated nanoseconds for `of`.
    static double work(const Problem& problem);

    int periods() const { return periods_; }
    const Array<Job>& jobs() const { return jobs_; }
    // Per job, its placement that begins in this period.
    const Placement* placements(int period) const { return &placements_[period * jobs_.size()]; }
    std::span<const Part> parts(const Placement& placement) const {
        return std::span(parts_).first(placement.end_part).subspan(placement.first_part);
    }
    // Whether every placement that begins in this period is a shift.
    bool only_shifts(int period) const { return only_shifts_[period] != 0; }

    // The load that one unit of the packed resource stands for.
    double unit() const { return units_[resource_]; }
    // No lower peak than this leaves room for all jobs.
    double least_peak() const;
    // The table of room for the jobs, if the packed resource must stay within its limits and this peak.
    // A negative cell means that the machines that stay already take too much.
    Array<Units> room_under(double peak) const;

private:
    Packing(const Problem& problem, std::span<const Option> plan, int resource);

    bool choose_jobs(std::span<const Option> plan);
    void choose_units(std::span<const Option> plan);
    void place(int job, Option option);
    void describe_jobs();

    const Problem* problem_;
    int resource_;
    int periods_;
    int row_count_ = 1;
    Array<int> rows_;               // per resource: its row in the table of room, or -1
    Array<double> units_;           // per resource
    Array<double> fixed_, limits_;  // per cell of the problem
    Array<Job> jobs_;
    Array<Placement> placements_;
    Array<Part> parts_;
    Array<char> only_shifts_;
};

}  // namespace pmsp
