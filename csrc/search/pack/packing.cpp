#include "search/pack/packing.hpp"

#include <cmath>
#include <utility>

namespace pmsp {
namespace {

// A beam takes time in proportion to the jobs squared. With more, it would be too narrow to find anything.
constexpr int kMostPackedJobs = 600;
constexpr int kMostPackedPeriods = 4000;
constexpr double kMostUnits = 32000;
// In units. It lets a sum of doubles count as the whole number that it is meant to be.
constexpr double kUnitTolerance = 1e-6;

// The first period in which the option loads the resource, or -1.
int first_period(const Problem& problem, int machine, int option, int resource) {
    const int resources = problem.shape().resources;
    int first = problem.cells();
    problem.pattern_of(machine).for_each_entry(option, [&](int cell, double amount) {
        if (amount > 0 && cell < first && cell % resources == resource) first = cell;
    });
    return first < problem.cells() ? first / resources : -1;
}

// Euclid's algorithm. It ends at or below `least` if the two have no larger step in common.
double common_step(double step, double amount, double least) {
    while (amount > least) step = std::exchange(amount, std::abs(std::remainder(step, amount)));
    return step;
}

}  // namespace

double Packing::work(const Problem& problem) {
    double work = 0;
    for (const int machine : problem.movable())
        work += count_of(problem.options(machine)) * (30 + (3.0 * problem.pattern_of(machine).entries()));
    return work;
}

std::unique_ptr<Packing> Packing::of(const Problem& problem, std::span<const Option> plan, int resource) {
    if (problem.moves_limited() || problem.shape().periods > kMostPackedPeriods) return {};
    Packing packing(problem, plan, resource);
    if (!packing.choose_jobs(plan)) return {};
    packing.choose_units(plan);
    packing.placements_.resize(packing.jobs_.size() * packing.periods_);
    for (int job = 0; job < count_of(packing.jobs_); ++job) {
        const int machine = packing.jobs_[job].machine;
        // Of options that begin in one period only the first is kept, so the plan's own goes first.
        packing.place(job, plan[machine]);
        for (const Option option : problem.options(machine)) packing.place(job, option);
    }
    packing.describe_jobs();
    return std::make_unique<Packing>(std::move(packing));
}

Packing::Packing(const Problem& problem, std::span<const Option> plan, int resource)
    : problem_(&problem),
      resource_(resource),
      periods_(problem.shape().periods),
      rows_(problem.shape().resources, -1),
      units_(problem.shape().resources, 1),
      fixed_(problem.cells()),
      limits_(problem.limit()) {
    const int resources = problem.shape().resources;
    problem.fill_load(plan, fixed_.data());
    rows_[resource] = 0;
    for (int r = 0; r < resources; ++r) {
        if (r == resource) continue;
        double peak = problem.peak() && problem.weights()[r] > 0 ? 0 : kInfinity;
        for (int cell = r; cell < problem.cells(); cell += resources) peak = std::max(peak, fixed_[cell]);
        for (int cell = r; cell < problem.cells(); cell += resources) {
            limits_[cell] = std::max(fixed_[cell], std::min(limits_[cell], peak));
            if (limits_[cell] < kInfinity && rows_[r] < 0) rows_[r] = row_count_++;
        }
    }
}

bool Packing::choose_jobs(std::span<const Option> plan) {
    Array<double> counted(problem_->cells());
    for (int cell = resource_; cell < problem_->cells(); cell += count_of(rows_)) counted[cell] = 1;
    double packed = 0;
    double staying = 0;
    for (const int machine : problem_->movable()) {
        const Pattern& pattern = problem_->pattern_of(machine);
        const double scale = problem_->machine(machine).scale;
        const double load = scale * pattern.dot(counted.data(), plan[machine]);
        if (load == 0) continue;
        const int first = first_period(*problem_, machine, plan[machine], resource_);
        const bool is_job = std::ranges::any_of(problem_->options(machine), [&](Option option) {
            const int other = first_period(*problem_, machine, option, resource_);
            return other >= 0 && other != first;
        });
        (is_job ? packed : staying) += load;
        if (!is_job) continue;
        jobs_.push_back({.machine = machine, .latest = 0, .area = 0, .length = 0, .run = 0, .twin = -1});
        pattern.add_to(fixed_.data(), plan[machine], -scale);
    }
    return packed > staying && count_of(jobs_) <= kMostPackedJobs;
}

// The unit is the step that all amounts share, so that an exact fit stays one. If that would make too many
// units, it is the finest that can be counted.
void Packing::choose_units(std::span<const Option> plan) {
    const int resources = count_of(rows_);
    Array<double> most(resources);  // that the jobs may put in one cell
    Array<double> steps(resources);
    for (const Job& job : jobs_) {
        Array<double> largest(resources);
        const double scale = problem_->machine(job.machine).scale;
        const auto options = problem_->options(job.machine);
        for (const Option option : {options.front(), options[options.size() / 2], options.back()}) {
            problem_->pattern_of(job.machine).for_each_entry(option, [&](int cell, double amount) {
                const int r = cell % resources;
                largest[r] = std::max(largest[r], scale * amount);
                steps[r] = common_step(steps[r], scale * amount, 1e-7 * largest[r]);
            });
        }
        for (int r = 0; r < resources; ++r) most[r] += largest[r];
    }
    Array<double> load(problem_->cells());
    problem_->fill_load(plan, load.data());
    Array<double> needed(resources);  // the most room that any cell will be given
    for (int cell = 0; cell < problem_->cells(); ++cell) {
        const double limit = limits_[cell] < kInfinity ? limits_[cell] : 0;
        needed[cell % resources] = std::max({needed[cell % resources], load[cell], limit});
    }
    for (int r = 0; r < resources; ++r) {
        if (most[r] == 0) continue;
        // Euclid's rounding errors grow, and a whole count of steps takes them out again.
        const double step = most[r] / std::round(most[r] / steps[r]);
        units_[r] = std::max(step, std::min(most[r], needed[r]) / kMostUnits);
    }
}

void Packing::place(int job, Option option) {
    const int machine = jobs_[job].machine;
    const int first = first_period(*problem_, machine, option, resource_);
    if (first < 0 || placements_[(first * jobs_.size()) + job].height > 0) return;
    const int resources = count_of(rows_);
    const int first_part = count_of(parts_);
    problem_->pattern_of(machine).for_each_entry(option, [&](int cell, double amount) {
        if (amount == 0 || rows_[cell % resources] < 0) return;
        const double units = problem_->machine(machine).scale * amount / units_[cell % resources];
        parts_.push_back({.cell = (rows_[cell % resources] * periods_) + (cell / resources),
                          .amount = static_cast<Units>(
                              std::clamp(std::ceil(units - kUnitTolerance), 1.0, kMostUnits + 1))});
    });
    const auto own = parts_.begin() + first_part;
    std::ranges::sort(own, parts_.end(), {}, &Part::cell);
    const Units height = own->amount;
    int length = 1;
    while (first_part + length < count_of(parts_) && first + length < periods_ &&
           own[length].cell == first + length && own[length].amount == height)
        ++length;
    parts_.erase(own, own + length);
    placements_[(first * jobs_.size()) + job] = {.height = height,
                                                 .length = static_cast<Units>(length),
                                                 .option = option,
                                                 .first_part = first_part,
                                                 .end_part = count_of(parts_)};
}

void Packing::describe_jobs() {
    only_shifts_.assign(periods_, 1);
    for (int index = 0; index < count_of(jobs_); ++index) {
        Job& job = jobs_[index];
        Placement before;
        for (int period = 0; period < periods_; ++period) {
            Placement& placement = placements_[(period * jobs_.size()) + index];
            const Placement previous = std::exchange(before, placement);
            if (placement.height == 0) continue;
            placement.is_shift = parts(placement).empty() && parts(previous).empty() &&
                                 placement.height == previous.height && placement.length == previous.length;
            if (!placement.is_shift) only_shifts_[period] = 0;
            int area = placement.height * placement.length;
            int length = placement.length;
            for (const Part& part : parts(placement)) {
                area += part.cell < periods_ ? part.amount : 0;
                length += static_cast<int>(part.cell < periods_);
            }
            job.latest = period;
            job.area = job.area == 0 ? area : std::min(job.area, area);
            job.length = std::max(job.length, length);
            job.run = length == placement.length && (job.run == 0 || job.run == length) ? length : 1;
        }
        const Machine& own = problem_->machine(job.machine);
        for (int earlier = 0; earlier < index; ++earlier) {
            const Machine& other = problem_->machine(jobs_[earlier].machine);
            if (other.pattern == own.pattern && other.scale == own.scale && other.allowed == own.allowed)
                job.twin = earlier;
        }
    }
}

double Packing::least_peak() const {
    double total = 0;
    double highest = 0;
    for (int cell = resource_; cell < problem_->cells(); cell += count_of(rows_)) {
        total += fixed_[cell];
        highest = std::max(highest, fixed_[cell]);
    }
    for (const Job& job : jobs_) total += job.area * unit();
    return std::max(highest, total / periods_);
}

Array<Packing::Units> Packing::room_under(double peak) const {
    const int resources = count_of(rows_);
    Array<Units> room(static_cast<std::size_t>(row_count_) * periods_);
    for (int cell = 0; cell < problem_->cells(); ++cell) {
        const int r = cell % resources;
        if (rows_[r] < 0) continue;
        const double limit = r == resource_ ? std::min(limits_[cell], peak) : limits_[cell];
        const double units = std::floor(((limit - fixed_[cell]) / units_[r]) + kUnitTolerance);
        room[(rows_[r] * periods_) + (cell / resources)] =
            static_cast<Units>(std::clamp(units, -1.0, kMostUnits));
    }
    return room;
}

}  // namespace pmsp
