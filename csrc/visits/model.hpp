#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "model/array.hpp"

// The second stage of planning a job list, in which each visit has a day of its own.
namespace pmsp::visits {

inline constexpr int kNone = -1;

// The arrays of `pmsp.model.visits.VisitModel`, which describes them. Days count from the plan's start.
struct Arrays {
    template <class T>
    using Of = std::span<const T>;

    Of<std::int32_t> period_of, weekends, calendars, soonest_before;
    Of<double> period_weights, period_targets, period_capacities;
    Of<double> day_weights, day_targets, day_capacities, day_ceilings;
    Of<double> peak_weights, hour_values, line_rates;
    Of<std::int32_t> usual_stops, most_stops;
    int cost_resource = kNone;
    bool keeps_agreed = false;

    // One entry for each work order, job after job.
    Of<std::int32_t> visit, job, asset, group, craft, span, line, standby, critical;
    Of<std::int32_t> earliest, latest, calendar, home, least_gap, usual_gap, most_gap, legal_gap;
    Of<double> hours, cost, downtime;
    Of<double> move_price, distance_price, weekend_price, replan_price, delay_price, early_price;

    // The groups that shift as whole series.
    Of<std::int64_t> series_offsets, option_starts;
    Of<std::int32_t> series_visits, option_counts, option_days;
};

// One craft's part of a visit.
struct Order {
    double hours = 0;  // on each of its days
    double cost = 0;
    double downtime = 0;  // on each of its days
    int visit = 0;
    int craft = 0;
    int span = 1;
    int asset = 0;
    int stop_row = kNone;  // of its asset among those whose stops are counted
    int line = kNone;
    int standby = kNone;
    int first_down = kNone;  // its days of downtime are numbered from here
    bool critical = false;
};

// Another visit of the same job must lie `least` to `most` days after this one; all are negative for the
// visit before. Each day by which the gap is shorter than `usual` costs `early_price`. A gap that the law
// sets in months is also bound by a row of `Arrays::soonest_before`, since months differ in length.
struct Gap {
    double early_price = 0;
    int other = 0;
    int least = 0;
    int usual = 0;
    int most = 0;
    int legal = kNone;
};

// Work orders that always share their day.
struct Visit {
    int earliest = 0;
    int latest = 0;
    int calendar = 0;
    int home = 0;  // the day from which moves are counted
    int due = 0;   // with `early_price`, for a job's first visit
    int first_order = 0;
    int end_order = 0;
    int first_gap = 0;
    int end_gap = 0;
    int group = 0;
    int cluster = 0;     // visits of different clusters share no asset, line, standby group or gap
    int series = kNone;  // set if the visit moves only with a whole series
    double move_price = 0;
    double distance_price = 0;
    double weekend_price = 0;
    double replan_price = 0;
    double delay_price = 0;
    double early_price = 0;
};

// How often an asset stops: it should keep to `usual`, and must keep to `most`.
struct StopLimit {
    int usual = 0;
    int most = 0;
};

// Lists of whole numbers, stored end to end.
class Lists {
public:
    Lists() = default;
    // List k holds, in rising order, each index i with keys[i] == k. A key of kNone is in no list.
    Lists(std::span<const int> keys, int count);

    int size() const { return count_of(offsets_) - 1; }
    std::span<const int> operator[](int list) const {
        return {items_.data() + offsets_[list], items_.data() + offsets_[list + 1]};
    }

private:
    std::vector<int> offsets_{0};
    std::vector<int> items_;
};

// The visits, checked and linked to each other. It borrows the arrays, and never changes once made.
class Model {
public:
    // Throws std::invalid_argument if the arrays disagree in size, or an index is out of range.
    explicit Model(const Arrays& arrays);

    const Arrays& arrays() const { return arrays_; }
    int days() const { return days_; }
    int periods() const { return periods_; }
    int resources() const { return count_of(arrays_.period_weights); }
    int lines() const { return count_of(arrays_.line_rates) / days_; }
    int standby_groups() const { return standby_groups_; }
    int groups() const { return by_group_.size(); }
    int clusters() const { return by_cluster_.size(); }
    int period_of(int day) const { return arrays_.period_of[day]; }

    std::span<const Visit> visits() const { return visits_; }
    std::span<const Order> orders() const { return orders_; }
    const Visit& visit(int index) const { return visits_[index]; }
    std::span<const Order> orders_of(const Visit& visit) const {
        return {orders_.data() + visit.first_order, orders_.data() + visit.end_order};
    }
    std::span<const Gap> gaps_of(const Visit& visit) const {
        return {gaps_.data() + visit.first_gap, gaps_.data() + visit.end_gap};
    }
    // The order that a day of downtime belongs to.
    const Order& order_of_down(int down) const { return orders_[down_orders_[down]]; }
    int downs() const { return count_of(down_orders_); }
    std::span<const StopLimit> stop_limits() const { return stop_limits_; }
    // What a stop beyond an asset's usual number counts as, in moves of agreed visits.
    double extra_stop() const { return arrays_.keeps_agreed ? 1.0 / 1024 : 1; }
    // Whether `Cost::changes` can be other than 0.
    bool counts_changes() const { return counts_changes_; }
    // The first day for the visit before one on `day`, across a gap with a `legal` row.
    int soonest_before(const Gap& gap, int day) const {
        return arrays_.soonest_before[index_of(gap.legal, day)];
    }

    // Whether the visit's window and calendar let it begin on `day`, which may be any number.
    bool allows(const Visit& visit, int day) const {
        return day >= visit.earliest && day <= visit.latest && open_[index_of(visit.calendar, day)] != 0;
    }
    // The day on which a long visit goes on after `day`; `day` itself at the end of the plan.
    int next_day(const Visit& visit, int day) const { return next_day_[index_of(visit.calendar, day)]; }
    // Negative where the line may not stop.
    double line_rate(int line, int day) const { return arrays_.line_rates[index_of(line, day)]; }
    std::size_t index_of(int row, int day) const { return (static_cast<std::size_t>(row) * days_) + day; }

    std::span<const int> visits_of_group(int group) const { return by_group_[group]; }
    std::span<const int> visits_of_cluster(int cluster) const { return by_cluster_[cluster]; }
    std::span<const int> jobs_of_group(int group) const { return jobs_by_group_[group]; }
    // In the order of their due dates.
    std::span<const std::int32_t> visits_of_job(int job) const {
        return arrays_.visit.subspan(job_offsets_[job], job_offsets_[job + 1] - job_offsets_[job]);
    }
    std::span<const std::int32_t> visits_of_series(int series) const {
        const auto& offsets = arrays_.series_offsets;
        return arrays_.series_visits.subspan(offsets[series], offsets[series + 1] - offsets[series]);
    }
    int options_of_series(int series) const { return arrays_.option_counts[series]; }
    // A day for each of the series' visits.
    std::span<const std::int32_t> option(int series, int option) const {
        const std::size_t size = visits_of_series(series).size();
        return arrays_.option_days.subspan(arrays_.option_starts[series] + (option * size), size);
    }

private:
    void make_calendars();
    int shared_calendar(int one, int two);
    void make_visits();
    void make_gaps();
    void make_orders();
    void make_groups();

    Arrays arrays_;
    int days_ = 0;
    int periods_ = 0;
    int standby_groups_ = 0;
    bool counts_changes_ = false;
    std::vector<std::uint8_t> open_;
    std::vector<int> next_day_;
    std::vector<Visit> visits_;
    std::vector<Order> orders_;
    std::vector<Gap> gaps_;
    std::vector<int> down_orders_;
    std::vector<StopLimit> stop_limits_;
    std::vector<int> job_offsets_;
    Lists by_group_;
    Lists by_cluster_;
    Lists jobs_by_group_;
};

// Throws std::invalid_argument unless a Model can be made from the arrays.
void validate(const Arrays& arrays);

}  // namespace pmsp::visits
