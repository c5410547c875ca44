#include "visits/model.hpp"

#include <algorithm>
#include <map>
#include <numeric>

namespace pmsp::visits {
namespace {

// The bits of a calendar's entry: a long visit goes on on that day, and a visit may begin on it.
constexpr int kGoesOn = 1;
constexpr int kBegins = 2;

// Sets of whole numbers that can be joined.
class Unions {
public:
    explicit Unions(int count) : parents_(count) { std::iota(parents_.begin(), parents_.end(), 0); }

    int root(int item) {
        while (parents_[item] != item) item = parents_[item] = parents_[parents_[item]];
        return item;
    }
    void join(int one, int two) {
        const int first = root(one);
        const int second = root(two);
        parents_[std::max(first, second)] = std::min(first, second);
    }

private:
    std::vector<int> parents_;
};

}  // namespace

Lists::Lists(std::span<const int> keys, int count) : offsets_(count + 2) {
    for (const int key : keys) {
        if (key != kNone) ++offsets_[key + 2];
    }
    std::partial_sum(offsets_.begin(), offsets_.end(), offsets_.begin());
    items_.resize(offsets_.back());
    for (int index = 0; index < count_of(keys); ++index) {
        if (keys[index] != kNone) items_[offsets_[keys[index] + 1]++] = index;
    }
    offsets_.pop_back();
}

Model::Model(const Arrays& arrays) : arrays_(arrays) {
    validate(arrays);
    days_ = count_of(arrays.period_of);
    periods_ = arrays.period_of.back() + 1;
    standby_groups_ = std::ranges::max(arrays.standby) + 1;
    make_calendars();
    make_visits();
    make_gaps();
    make_orders();
    make_groups();
}

void Model::make_calendars() {
    for (const int entry : arrays_.calendars) open_.push_back((entry & kBegins) != 0 ? 1 : 0);
    next_day_.resize(open_.size());
    for (int calendar = 0; calendar < count_of(open_) / days_; ++calendar) {
        for (int day = days_ - 1, next = kNone; day >= 0; --day) {
            next_day_[index_of(calendar, day)] = next == kNone ? day : next;
            if ((arrays_.calendars[index_of(calendar, day)] & kGoesOn) != 0) next = day;
        }
    }
}

int Model::shared_calendar(int one, int two) {
    const int shared = count_of(open_) / days_;
    for (int day = 0; day < days_; ++day) {
        const int next = next_day_[index_of(one, day)];
        open_.push_back(open_[index_of(one, day)] & open_[index_of(two, day)]);
        next_day_.push_back(next);
    }
    return shared;
}

void Model::make_visits() {
    const Arrays& a = arrays_;
    visits_.resize(std::ranges::max(a.visit) + 1);
    std::map<std::pair<int, int>, int> shared;
    for (int order = 0; order < count_of(a.visit); ++order) {
        Visit& visit = visits_[a.visit[order]];
        if (visit.end_order++ == 0) {
            visit.earliest = a.earliest[order];
            visit.latest = a.latest[order];
            visit.calendar = a.calendar[order];
            visit.home = a.home[order];
            visit.group = a.group[order];
        }
        visit.earliest = std::max(visit.earliest, a.earliest[order]);
        visit.latest = std::min(visit.latest, a.latest[order]);
        if (visit.calendar != a.calendar[order]) {
            const auto [found, is_new] = shared.try_emplace({visit.calendar, a.calendar[order]});
            if (is_new) found->second = shared_calendar(visit.calendar, a.calendar[order]);
            visit.calendar = found->second;
        }
        visit.move_price += a.move_price[order];
        visit.distance_price += a.distance_price[order];
        visit.weekend_price += a.weekend_price[order];
        visit.replan_price += a.replan_price[order];
        visit.delay_price += a.delay_price[order];
        if (order == 0 || a.job[order - 1] != a.job[order]) {
            job_offsets_.push_back(order);
            visit.due = a.usual_gap[order];
            visit.early_price += a.early_price[order];
        }
    }
    job_offsets_.push_back(count_of(a.visit));
    for (int series = 0; series < count_of(a.option_counts); ++series) {
        for (const int visit : visits_of_series(series)) visits_[visit].series = series;
    }
}

void Model::make_gaps() {
    const Arrays& a = arrays_;
    // Each order but a job's first has a gap to the one before, which both of their visits list.
    std::vector<int> owners(2 * a.visit.size(), kNone);
    for (std::size_t order = 1; order < a.visit.size(); ++order) {
        const int before = a.visit[order - 1];
        const int after = a.visit[order];
        if (a.job[order - 1] != a.job[order] || before == after || visits_[after].series != kNone) continue;
        owners[2 * order] = before;
        owners[(2 * order) + 1] = after;
    }
    const Lists ends(owners, count_of(visits_));
    for (int index = 0; index < count_of(visits_); ++index) {
        Visit& visit = visits_[index];
        visit.first_gap = count_of(gaps_);
        for (const int end : ends[index]) {
            const int order = end / 2;
            const int least = a.least_gap[order];
            const int usual = a.usual_gap[order];
            const int most = a.most_gap[order];
            const int legal = a.legal_gap[order];
            const Gap gap = end % 2 == 0
                                ? Gap{a.early_price[order], a.visit[order], least, usual, most, legal}
                                : Gap{a.early_price[order], a.visit[order - 1], -most, -usual, -least, legal};
            // Jobs that share their dates have the same gaps, and one entry serves them all.
            const auto alike =
                std::find_if(gaps_.begin() + visit.first_gap, gaps_.end(), [&](const Gap& other) {
                    return other.other == gap.other && other.usual == gap.usual && other.least == gap.least &&
                           other.most == gap.most && other.legal == gap.legal;
                });
            if (alike == gaps_.end()) {
                gaps_.push_back(gap);
            } else {
                alike->early_price += gap.early_price;
            }
        }
        visit.end_gap = count_of(gaps_);
    }
}

void Model::make_orders() {
    const Arrays& a = arrays_;
    std::vector<int> stop_rows(a.usual_stops.size(), kNone);
    counts_changes_ = a.keeps_agreed;
    for (int asset = 0; asset < count_of(stop_rows); ++asset) {
        if (a.usual_stops[asset] < 0) continue;
        stop_rows[asset] = count_of(stop_limits_);
        stop_limits_.push_back({a.usual_stops[asset], a.most_stops[asset]});
        counts_changes_ |= a.usual_stops[asset] < a.most_stops[asset];
    }
    const Lists by_visit(a.visit, count_of(visits_));
    orders_.reserve(a.visit.size());
    for (int index = 0; index < count_of(visits_); ++index) {
        visits_[index].first_order = count_of(orders_);
        for (const int given : by_visit[index]) {
            const int span = a.span[given];
            const bool is_down = a.line[given] != kNone || a.standby[given] != kNone;
            orders_.push_back({.hours = a.hours[given] / span,
                               .cost = a.cost_resource == kNone ? 0 : a.cost[given],
                               .downtime = a.downtime[given] / span,
                               .visit = index,
                               .craft = a.craft[given],
                               .span = span,
                               .asset = a.asset[given],
                               .stop_row = stop_rows[a.asset[given]],
                               .line = a.line[given],
                               .standby = a.standby[given],
                               .first_down = is_down ? downs() : kNone,
                               .critical = a.critical[given] != 0});
            if (is_down) down_orders_.insert(down_orders_.end(), span, count_of(orders_) - 1);
        }
        visits_[index].end_order = count_of(orders_);
    }
}

void Model::make_groups() {
    const Arrays& a = arrays_;
    const int groups = std::ranges::max(a.group) + 1;
    const int assets = count_of(a.usual_stops);
    Unions unions(groups + assets + lines() + standby_groups_);
    for (int order = 0; order < count_of(a.visit); ++order) {
        unions.join(a.group[order], visits_[a.visit[order]].group);
        unions.join(a.group[order], groups + a.asset[order]);
        if (a.line[order] != kNone) unions.join(a.group[order], groups + assets + a.line[order]);
        if (a.standby[order] != kNone)
            unions.join(a.group[order], groups + assets + lines() + a.standby[order]);
    }
    std::vector<int> keys;
    keys.reserve(visits_.size());
    for (Visit& visit : visits_) {
        keys.push_back(visit.group);
    }
    by_group_ = Lists(keys, groups);
    std::vector<int> numbers(groups, kNone);
    int clusters = 0;
    for (int index = 0; index < count_of(visits_); ++index) {
        int& number = numbers[unions.root(visits_[index].group)];
        if (number == kNone) number = clusters++;
        keys[index] = visits_[index].cluster = number;
    }
    by_cluster_ = Lists(keys, clusters);
    keys.clear();
    for (int job = 0; job + 1 < count_of(job_offsets_); ++job) keys.push_back(a.group[job_offsets_[job]]);
    jobs_by_group_ = Lists(keys, groups);
}

}  // namespace pmsp::visits
