#include "exact/remaining_work.hpp"

#include <functional>
#include <numeric>

namespace pmsp {
namespace {

// The cells that every option loads, in order, each with its least amount.
std::vector<Entry> floor_of(const Pattern& pattern, std::span<const Option> options) {
    std::vector<Entry> floor;
    std::vector<Entry> row;
    for (const Option option : options) {
        row.clear();
        pattern.for_each_entry(option, [&](int cell, double amount) {
            const auto found = std::ranges::lower_bound(floor, cell, {}, &Entry::cell);
            if (found != floor.end() && found->cell == cell) {
                row.push_back({.cell = cell, .amount = std::min(amount, found->amount)});
            } else if (option == options.front() && amount > 0) {
                row.push_back({.cell = cell, .amount = amount});
            }
        });
        std::ranges::sort(row, {}, &Entry::cell);
        std::erase_if(row, [](const Entry& entry) { return entry.amount == 0; });
        floor.swap(row);
        if (floor.empty()) break;
    }
    return floor;
}

// Every rotation brings each period the cycle's lightest step.
std::vector<Entry> rotation_floor(Shape shape, const Pattern& pattern) {
    std::vector<double> load(shape.cells());
    pattern.add_to(load.data(), 0, 1);
    for (int cell = shape.resources; cell < shape.cells(); ++cell) {
        load[cell % shape.resources] = std::min(load[cell % shape.resources], load[cell]);
    }
    std::vector<Entry> floor;
    for (int cell = 0; cell < shape.cells(); ++cell) {
        const double amount = load[cell % shape.resources];
        if (amount > 0) floor.push_back({.cell = cell, .amount = amount});
    }
    return floor;
}

bool all_rotations(const Pattern& pattern, std::span<const Option> options) {
    return pattern.is_rotation() && count_of(options) == pattern.options();
}

}  // namespace

Profile::Profile(const Problem& problem, const Pattern& pattern, std::span<const Option> options) {
    const Shape shape = problem.shape();
    const bool alike = all_rotations(pattern, options);
    floor = alike ? rotation_floor(shape, pattern) : floor_of(pattern, options);
    least.assign(shape.resources, kInfinity);
    most.assign(shape.resources, 0);
    std::vector<std::vector<double>> rows(shape.resources);
    for (const Option option : alike ? options.first(1) : options) {
        for (auto& row : rows) row.clear();
        pattern.for_each_entry(option, [&](int cell, double amount) {
            const auto found = std::ranges::lower_bound(floor, cell, {}, &Entry::cell);
            if (found != floor.end() && found->cell == cell) amount -= found->amount;
            if (amount > 0) rows[cell % shape.resources].push_back(amount);
        });
        for (auto& row : rows) std::ranges::sort(row, std::greater());
        if (lumps.empty()) lumps = rows;
        for (int r = 0; r < shape.resources; ++r) {
            const double total = std::accumulate(rows[r].begin(), rows[r].end(), 0.0);
            least[r] = std::min(least[r], total);
            most[r] = std::max(most[r], total);
            lumps[r].resize(std::min(lumps[r].size(), rows[r].size()));
            for (int k = 0; k < count_of(lumps[r]); ++k) lumps[r][k] = std::min(lumps[r][k], rows[r][k]);
        }
    }
}

RemainingWorkBuilder::RemainingWorkBuilder(Shape shape)
    : shape_(shape), lumps_(shape.resources), smallest_kept_(shape.resources) {
    sums_.floor.resize(shape.cells());
    sums_.least.resize(shape.resources);
    sums_.most.resize(shape.resources);
}

void RemainingWorkBuilder::add(const Profile& profile, double scale) {
    for (const auto& [cell, amount] : profile.floor) sums_.floor[cell] += scale * amount;
    for (int r = 0; r < shape_.resources; ++r) {
        sums_.least[r] += scale * profile.least[r];
        sums_.most[r] += scale * profile.most[r];
        for (const double lump : profile.lumps[r]) {
            if (scale * lump <= smallest_kept_[r]) break;
            lumps_[r].push_back(scale * lump);
        }
        if (count_of(lumps_[r]) > 2 * kLumpsPerPeriod * shape_.periods) keep_largest(r);
    }
}

void RemainingWorkBuilder::keep_largest(int resource) {
    auto& lumps = lumps_[resource];
    const int kept = kLumpsPerPeriod * shape_.periods;
    std::ranges::sort(lumps, std::greater());
    if (count_of(lumps) <= kept) return;
    lumps.resize(kept);
    smallest_kept_[resource] = lumps.back();
}

RemainingWork RemainingWorkBuilder::remaining() {
    RemainingWork remaining = sums_;
    for (int r = 0; r < shape_.resources; ++r) {
        keep_largest(r);
        remaining.forced.push_back(forced_sums(lumps_[r], shape_.periods));
    }
    return remaining;
}

RemainingWorkBound::RemainingWorkBound(const Problem& problem)
    : problem_(&problem), filler_(problem.shape().periods), heights_(problem.shape().periods) {}

double RemainingWorkBound::overload(const double* load, const RemainingWork& remaining) {
    if (!problem_->has_limits()) return 0;
    const auto [resources, periods] = problem_->shape();
    double overload = 0;
    for (int r = 0; r < resources; ++r) {
        for (int t = 0, cell = r; t < periods; ++t, cell += resources) {
            const double above = load[cell] + remaining.floor[cell] - problem_->limit()[cell];
            overload += std::max(above, 0.0);
            heights_[t] = std::min(above, 0.0);
        }
        if (std::ranges::min(heights_) == -kInfinity) continue;
        // The fullest k periods have at most the k largest rooms.
        std::ranges::sort(heights_);
        double room = 0;
        double spilt = 0;
        for (int k = 0; k < periods; ++k) {
            room -= heights_[k];
            spilt = std::max(spilt, remaining.forced[r][k] - room);
        }
        overload += std::max(spilt, remaining.least[r] - room);
    }
    return overload;
}

void RemainingWorkBound::sort_heights(const double* load, const RemainingWork& remaining, int resource) {
    const auto [resources, periods] = problem_->shape();
    for (int t = 0, cell = resource; t < periods; ++t, cell += resources) {
        heights_[t] = load[cell] + remaining.floor[cell];
    }
    std::ranges::sort(heights_);
}

double RemainingWorkBound::peak(const double* load, const RemainingWork& remaining, int resource) {
    sort_heights(load, remaining, resource);
    const int periods = problem_->shape().periods;
    double peak = heights_.back();
    double below = 0;
    for (int k = 0; k < periods; ++k) {
        below += heights_[k];
        peak = std::max(peak, (below + remaining.forced[resource][k]) / (k + 1));
    }
    return std::max(peak, (below + remaining.least[resource]) / periods);
}

double RemainingWorkBound::objective(const double* load, const RemainingWork& remaining, int resource) {
    if (problem_->peak()) return peak(load, remaining, resource);
    sort_heights(load, remaining, resource);
    const int periods = problem_->shape().periods;
    const auto& forced = remaining.forced[resource];
    // A plan with less work has the variance that it would have with the rest spread evenly.
    const double total = remaining.most[resource];
    const double mean = std::accumulate(heights_.begin(), heights_.end(), total) / periods;
    std::ranges::copy(filler_.fill(heights_, forced, total), heights_.begin());
    double squares = 0;
    for (const double level : heights_) squares += (level - mean) * (level - mean);
    return squares / periods;
}

std::vector<double> fixed_load(const Problem& problem) {
    std::vector<double> load(problem.base().begin(), problem.base().end());
    for (int machine = 0; machine < problem.machines(); ++machine) {
        const auto options = problem.options(machine);
        if (options.size() > 1) continue;
        problem.pattern_of(machine).add_to(load.data(), options[0], problem.machine(machine).scale);
    }
    return load;
}

std::optional<LumpBound> lump_bound(const Problem& problem, double work) {
    constexpr double kWorkPerOption = 10;
    // Machines share their pattern's profile, with windows set aside, unless they have it to themselves.
    std::vector<std::vector<int>> users(problem.patterns().size());
    for (const int machine : problem.movable()) users[problem.machine(machine).pattern].push_back(machine);
    std::erase_if(users, [](const auto& machines) { return machines.empty(); });
    std::vector<Option> every(std::ranges::max_element(problem.patterns(), {}, &Pattern::options)->options());
    std::iota(every.begin(), every.end(), Option{0});
    const auto options_of = [&](const std::vector<int>& machines) -> std::span<const Option> {
        const Pattern& pattern = problem.pattern_of(machines[0]);
        if (machines.size() == 1 && !pattern.is_rotation()) return problem.options(machines[0]);
        return std::span(every).first(pattern.options());
    };
    for (const auto& machines : users) {
        const Pattern& pattern = problem.pattern_of(machines[0]);
        const auto options = options_of(machines);
        work -= all_rotations(pattern, options) ? problem.cells()
                                                : count_of(options) * (kWorkPerOption + pattern.entries());
    }
    if (work < 0) return std::nullopt;

    RemainingWorkBuilder builder(problem.shape());
    for (const auto& machines : users) {
        const Profile profile(problem, problem.pattern_of(machines[0]), options_of(machines));
        for (const int machine : machines) builder.add(profile, problem.machine(machine).scale);
    }
    const RemainingWork remaining = builder.remaining();
    const std::vector<double> load = fixed_load(problem);
    RemainingWorkBound bound(problem);
    LumpBound result{.overload = bound.overload(load.data(), remaining),
                     .objective = {},
                     .peak = {},
                     .least_total = remaining.least,
                     .most_total = remaining.most};
    const int resources = problem.shape().resources;
    for (int r = 0; r < resources; ++r) {
        result.objective.push_back(bound.objective(load.data(), remaining, r));
        result.peak.push_back(bound.peak(load.data(), remaining, r));
    }
    for (int cell = 0; cell < problem.cells(); ++cell) {
        result.least_total[cell % resources] += load[cell] + remaining.floor[cell];
        result.most_total[cell % resources] += load[cell] + remaining.floor[cell];
    }
    return result;
}

}  // namespace pmsp
