// Rank by rank: seat the orders greedily, then ruin and recreate a few at a time while that rank can gain.

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <tuple>
#include <utility>

#include "backlog/week.hpp"
#include "model/array.hpp"
#include "model/rng.hpp"

namespace pmsp::backlog {
namespace {

constexpr double kTie = 1e-7;
constexpr int kEveryRank = std::numeric_limits<int>::max();
// Steps: for each craft of one rank, for all ranks together, and for each order when ties are settled.
constexpr int kCraftSteps = 12'000;
constexpr int kRankSteps = 160'000;
constexpr int kTieSteps = 60;
// One step takes out up to this many orders beyond those that are in its way, and tries as many new ones.
constexpr int kRuined = 6;
// How often a step draws an order before it gives up finding one of the kind that it wants.
constexpr int kDraws = 40;

class Filler {
public:
    Filler(const Model& model, std::uint64_t seed)
        : orders_(model.orders),
          week_(model),
          rng_(seed),
          by_craft_(model.day_room.size() / kDays),
          is_touched_(model.orders.size()) {}

    std::vector<int> run() {
        std::vector<int> ranks;
        for (const Order& order : orders_) ranks.insert(ranks.end(), {order.rank, order.on_time_rank});
        std::ranges::sort(ranks);
        ranks.erase(std::ranges::unique(ranks).begin(), ranks.end());
        int next = 0;
        for (const int rank : ranks) {
            for (; next < count_of(orders_) && orders_[next].rank == rank; ++next) {
                for (const Part& part : orders_[next].parts) by_craft_[part.craft].push_back(next);
                week_.put(next, cheapest_day(next));
            }
            if (rank != kNone) improve(rank, next);
        }
        settle_ties();
        seat_again();
        return week_.days();
    }

private:
    static double hours_of(const Order& order, int day) {
        double hours = 0;
        for (const Part& part : order.parts) hours += part.hours;
        return hours * std::popcount(static_cast<unsigned>(order.covers[day]));
    }
    static bool is_on_time(const Order& order, int day) {
        return day != kNone && order.covers[day] != 0 &&
               static_cast<int>(std::bit_width(static_cast<unsigned>(order.covers[day]))) - 1 <= order.latest;
    }

    // Of the days that fit, one on time with the least cost(day); kNone if none fits.
    template <class Cost>
    int best_day(int order, Cost cost) {
        int best = kNone;
        std::pair<bool, double> least;
        for (int day = 0; day < kDays; ++day) {
            if (!week_.fits(order, day)) continue;
            const std::pair own(orders_[order].on_time_rank <= rank_ && !is_on_time(orders_[order], day),
                                cost(day));
            if (best == kNone || own < least) std::tie(best, least) = std::pair(day, own);
        }
        return best;
    }
    int cheapest_day(int order) {
        return best_day(order, [&](int day) { return week_.price_of(order, day); });
    }

    // Those of the first `count` orders that could still add to the rank.
    std::vector<int> wanting(int rank, int count) const {
        std::vector<int> found;
        std::vector<double> seated(by_craft_.size());
        for (int order = 0; order < count; ++order) {
            const Order& own = orders_[order];
            if (own.rank != rank || week_.day(order) == kNone) continue;
            for (const Part& part : own.parts) seated[part.craft] += part.hours * kDays;
        }
        for (int order = 0; order < count; ++order) {
            const Order& own = orders_[order];
            const auto has_room = [&](Part part) { return week_.room(part.craft) > kTie; };
            const auto may_fit = [&](Part part) {
                return part.hours <= week_.room(part.craft) + seated[part.craft] + kTie;
            };
            const bool is_late =
                own.on_time_rank == rank && own.latest >= 0 && !is_on_time(own, week_.day(order));
            const bool waits = own.rank == rank && week_.day(order) == kNone &&
                               std::ranges::any_of(own.parts, has_room) &&
                               std::ranges::all_of(own.parts, may_fit);
            if (is_late || waits) found.push_back(order);
        }
        return found;
    }

    void improve(int rank, int count) {
        constexpr int kBetweenLooks = 500;
        rank_ = rank;
        std::vector<int> targets = wanting(rank, count);
        std::vector<int> crafts;
        crafts.reserve(targets.size());
        for (const int order : targets) crafts.push_back(orders_[order].parts[0].craft);
        std::ranges::sort(crafts);
        crafts.erase(std::ranges::unique(crafts).begin(), crafts.end());
        for (int steps = std::min(kCraftSteps * count_of(crafts), steps_left_ / 3);
             steps > 0 && !targets.empty(); steps -= kBetweenLooks, steps_left_ -= kBetweenLooks) {
            for (int each = 0; each < kBetweenLooks; ++each) step(rng_.pick(targets));
            targets = wanting(rank, count);
        }
        rank_ = kEveryRank;
    }

    void settle_ties() {
        std::vector<int> seated;
        for (int order = 0; order < count_of(orders_); ++order) {
            if (week_.day(order) != kNone) seated.push_back(order);
        }
        const int steps = std::min(kCraftSteps + (kTieSteps * count_of(seated)), kRankSteps);
        for (int each = 0; each < steps && !seated.empty(); ++each) step(rng_.pick(seated));
    }

    // The search may have left room that only lower ranks use. Seated afresh, no order gives way to one.
    void seat_again() {
        const std::vector<int> days = week_.days();
        for (int order = 0; order < count_of(orders_); ++order) week_.put(order, kNone);
        for (int first = 0, last = 0; first < count_of(orders_); first = last) {
            for (; last < count_of(orders_) && orders_[last].rank == orders_[first].rank; ++last) {
                if (days[last] != kNone && week_.fits(last, days[last])) week_.put(last, days[last]);
            }
            for (int order = first; order < last; ++order) {
                if (week_.day(order) == kNone) week_.put(order, cheapest_day(order));
            }
        }
    }

    void take_out(int order) {
        if (is_touched_[order]) return;
        is_touched_[order] = true;
        touched_.emplace_back(order, week_.day(order));
        week_.put(order, kNone);
    }

    // Takes out an order that shares a craft with one that is out, and works on any of `days` or, with 0,
    // waits.
    bool take_out_neighbour(int days) {
        for (int draw = 0; draw < kDraws; ++draw) {
            const int near = rng_.chance(0.5) ? touched_[0].first : rng_.pick(touched_).first;
            const int order = rng_.pick(by_craft_[rng_.pick(orders_[near].parts).craft]);
            const int day = week_.day(order);
            if (!is_touched_[order] &&
                (day == kNone ? days == 0 : (orders_[order].covers[day] & days) != 0)) {
                take_out(order);
                return true;
            }
        }
        return false;
    }

    // A standby partner may be of any craft.
    void take_out_partners(int order, int days) {
        const Order& own = orders_[order];
        for (int other = 0; other < count_of(orders_) && own.standby != kNone; ++other) {
            const int day = week_.day(other);
            if (orders_[other].standby == own.standby && orders_[other].asset != own.asset && day != kNone &&
                (orders_[other].covers[day] & days) != 0) {
                take_out(other);
            }
        }
    }

    // Makes room for the order on some day, seats what had to leave, and keeps that unless it is worse.
    void step(int target) {
        constexpr int kAnyDay = (1 << kDays) - 1;
        const double price = week_.price();
        int day = rng_.below(kDays);
        while (orders_[target].covers[day] == 0 && rng_.chance(0.9)) day = rng_.below(kDays);
        const int days = orders_[target].covers[day];
        take_out(target);
        take_out_partners(target, days);
        while (days != 0 && !week_.fits(target, day) && take_out_neighbour(days)) {
        }
        for (int more = rng_.below(rng_.below(kRuined) + 2); more > 0; --more) take_out_neighbour(kAnyDay);
        for (int more = rng_.below(kRuined); more > 0 && take_out_neighbour(0); --more) {
        }
        if (rng_.chance(0.8) && week_.fits(target, day)) week_.put(target, day);
        recreate();
        const int gain = compare();
        if (gain < 0 || (gain == 0 && rank_ == kEveryRank && week_.price() > price + kTie)) {
            for (const auto& [order, was] : touched_) week_.put(order, kNone);
            for (const auto& [order, was] : touched_) week_.put(order, was);
        }
        for (const auto& [order, was] : touched_) is_touched_[order] = false;
        touched_.clear();
    }

    void recreate() {
        for (int place = count_of(touched_) - 1; place > 0; --place) {
            std::swap(touched_[place], touched_[rng_.below(place + 1)]);
        }
        std::ranges::stable_sort(touched_, {}, [&](auto each) { return orders_[each.first].rank; });
        const bool is_tight = rng_.chance(0.6);
        for (const auto& each : touched_) {
            const int order = each.first;
            if (week_.day(order) != kNone) continue;
            const auto room = [&](int day) {
                return is_tight ? week_.room(orders_[order], day) : rng_.unit();
            };
            week_.put(order, rank_ == kEveryRank && is_tight ? cheapest_day(order) : best_day(order, room));
        }
    }

    // The sign of what the touched orders have gained at the first rank, up to rank_, that differs.
    int compare() {
        gains_.clear();
        for (const auto& [order, was] : touched_) {
            const Order& own = orders_[order];
            for (const auto& [day, sign] : {std::pair(was, -1), std::pair(week_.day(order), 1)}) {
                if (day == kNone) continue;
                gains_.emplace_back(own.rank, sign * hours_of(own, day));
                if (own.on_time_rank != kNone && is_on_time(own, day)) {
                    gains_.emplace_back(own.on_time_rank, sign * hours_of(own, day));
                }
            }
        }
        std::ranges::sort(gains_);
        double sum = 0;
        for (int place = 0; place < count_of(gains_) && gains_[place].first <= rank_; ++place) {
            sum += gains_[place].second;
            const bool is_last =
                place + 1 == count_of(gains_) || gains_[place + 1].first != gains_[place].first;
            if (is_last && std::abs(sum) > kTie) return sum > 0 ? 1 : -1;
        }
        return 0;
    }

    const std::vector<Order>& orders_;
    Week week_;
    Rng rng_;
    std::vector<std::vector<int>> by_craft_;  // the orders whose rank has had its turn
    int rank_ = kEveryRank;                   // the last that counts
    int steps_left_ = kRankSteps;
    std::vector<std::pair<int, int>> touched_;  // by this step: orders, with their days before it
    std::vector<bool> is_touched_;
    std::vector<std::pair<int, double>> gains_;
};

}  // namespace

std::vector<int> fill(const Model& model, std::uint64_t seed) {
    model.validate();
    return model.orders.empty() ? std::vector<int>() : Filler(model, seed).run();
}

}  // namespace pmsp::backlog
