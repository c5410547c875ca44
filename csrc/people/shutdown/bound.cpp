#include "people/shutdown/bound.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "people/shutdown/bottlenecks.hpp"

namespace pmsp::people {
namespace {

constexpr int kBottlenecksTried = 400;
constexpr int kMostPieces = 40'000;
// Pieces x windows, in the test of one end.
constexpr double kWindowWork = 1.5e6;

// How many people are in for each calendar.
using Heads = std::map<int, std::int64_t>;

// When at least so many are in.
Calendar with_at_least(const Model& model, const Heads& heads, int count) {
    std::map<int, std::int64_t> changes;
    for (const auto& [calendar, size] : heads) {
        for (const Span& span : model.calendars[calendar]) {
            changes[span.begin] += size;
            changes[span.end] -= size;
        }
    }
    Calendar found;
    for (std::int64_t in = 0; const auto& [time, change] : changes) {
        if (in < count && in + change >= count) found.push_back({time, time});
        if (in >= count) found.back().end = time;
        in += change;
    }
    return found;
}

// When work that may begin at `time` begins and ends, if it goes on whenever the calendar allows.
Span worked_from(const Calendar& calendar, int time, int length) {
    int begin = kNever;
    for (auto span = std::ranges::upper_bound(calendar, time, {}, &Span::end); span != calendar.end();
         ++span) {
        time = std::max(time, span->begin);
        begin = std::min(begin, time);
        if (time + length <= span->end) return {begin, time + length};
        length -= span->end - time;
    }
    return {kNever, kNever};
}

// The latest begin of such work that ends by `time`.
int worked_until(const Calendar& calendar, int time, int length) {
    for (auto span = std::ranges::lower_bound(calendar, time, {}, &Span::begin); span != calendar.begin();) {
        time = std::min(time, (--span)->end);
        if (time - length >= span->begin) return time - length;
        length -= time - span->begin;
    }
    return -1;
}

// Work that takes `crew` of a bottleneck's people for its length.
struct Piece {
    int job, length, crew;
};
struct Load {
    Heads heads;
    std::vector<Piece> pieces;
};

class Windows {
public:
    explicit Windows(const Model& model)
        : model_(&model), is_steady_(model.is_steady()), windows_(model.jobs.size()) {
        for (const Seat& seat : model.seats) {
            const auto [entry, is_new] = calendars_.try_emplace({seat.need, seat.count});
            crew_in_.push_back(&entry->second);
            if (!is_new) continue;
            Heads heads;
            for (const Arc& arc : model.needs[seat.need]) heads[arc.calendar] += model.teams[arc.team].size;
            entry->second = with_at_least(model, heads, seat.count);
        }
        int pieces = 0;
        for (const Bottleneck& bottleneck : find_bottlenecks(model, kBottlenecksTried)) {
            if (pieces > kMostPieces) break;
            for (int most = 0; most <= (is_steady_ ? 3 : 0); ++most) {
                loads_.push_back(load_of(bottleneck, most));
                pieces += count_of(loads_.back().pieces);
            }
        }
        edges_ = static_cast<int>(std::clamp(std::sqrt(kWindowWork / (pieces + 1)), 3.0, 24.0));
    }

    // Sets each job's earliest start, and returns the last of their earliest ends.
    int open() {
        std::vector<int> ends;
        int last = 0;
        for (const Job& job : model_->jobs) {
            int start = job.earliest;
            for (const int first : job.before) start = std::max(start, ends[first]);
            for (int seat = job.first_seat; seat < job.end_seat; ++seat)
                start = worked_from(*crew_in_[seat], start, 1).begin;
            int end = std::min(start + job.length, kNever);
            for (int seat = job.first_seat; seat < job.end_seat; ++seat) {
                end = std::max(end, worked_from(*crew_in_[seat], start, length_of(seat)).end);
            }
            windows_[ends.size()].begin = start;
            ends.push_back(end);
            last = std::max(last, end);
        }
        return last;
    }

    // Whether nothing shows that the jobs cannot all end by then.
    bool may_end_by(int end) {
        std::vector<int> starts(windows_.size());
        for (int index = count_of(windows_) - 1; index >= 0; --index) {
            const Job& job = model_->jobs[index];
            int& latest = windows_[index].end = end;
            for (const int later : job.after) latest = std::min(latest, starts[later]);
            starts[index] = latest - job.length;
            for (int seat = job.first_seat; seat < job.end_seat; ++seat) {
                starts[index] =
                    std::min(starts[index], worked_until(*crew_in_[seat], latest, length_of(seat)));
            }
            if (starts[index] < windows_[index].begin) return false;
        }
        return std::ranges::all_of(loads_, [&](const Load& load) { return fits(load); });
    }

private:
    int length_of(int seat) const { return model_->rows[model_->seats[seat].row].length; }

    // With `most` above 0, a crew counts in whole parts of the bottleneck, of which at most so many work at
    // once.
    Load load_of(const Bottleneck& bottleneck, int most) const {
        Load load;
        for (const int team : bottleneck.teams) {
            load.heads[model_->teams[team].calendar] += model_->teams[team].size;
        }
        if (!is_steady_) {
            for (const Seat& seat : model_->seats) {
                const Row& row = model_->rows[seat.row];
                if (bottleneck.holds[seat.need]) load.pieces.push_back({row.job, row.length, seat.count});
            }
            return load;
        }
        if (most > 0 && !load.heads.empty()) load.heads = {{load.heads.begin()->first, most}};
        for (int index = 0; const Job& job : model_->jobs) {
            int crew = bottleneck.crew_of(*model_, job);
            if (most > 0 && crew > 0)
                crew = static_cast<int>(((most + 1LL) * crew - 1) / std::max(bottleneck.size, 1));
            if (crew > 0) load.pieces.push_back({index, job.length, crew});
            ++index;
        }
        return load;
    }

    struct Edge {
        int time;
        std::int64_t hours;  // the man-minutes of the load's people up to then
    };

    // Some of the pieces' earliest starts or latest ends, with the first and the last.
    std::vector<Edge> edges_of(const Load& load, int Span::* side) const {
        std::set<int> distinct;
        for (const Piece& piece : load.pieces) distinct.insert(windows_[piece.job].*side);
        const std::vector<int> times(distinct.begin(), distinct.end());
        std::vector<Edge> edges;
        const int count = std::min(edges_, count_of(times));
        for (int n = 0; n < count; ++n) {
            Edge& edge = edges.emplace_back(Edge{times[n * (times.size() - 1) / std::max(count - 1, 1)], 0});
            for (const auto& [calendar, size] : load.heads) {
                for (const Span& span : model_->calendars[calendar]) {
                    if (span.begin >= edge.time) break;
                    edge.hours += size * (std::min(span.end, edge.time) - span.begin);
                }
            }
        }
        return edges;
    }

    bool fits(const Load& load) const {
        const std::vector<Edge> ends = edges_of(load, &Span::end);
        for (const Edge& from : edges_of(load, &Span::begin)) {
            for (const Edge& to : ends) {
                std::int64_t left = to.hours - from.hours;
                if (to.time <= from.time) continue;
                for (const Piece& piece : load.pieces) {
                    const int before = std::max(0, from.time - windows_[piece.job].begin);
                    const int after = std::max(0, windows_[piece.job].end - to.time);
                    // Work that cannot stop leaves the window on one side only.
                    const int outside = is_steady_ ? std::max(before, after) : before + after;
                    left -=
                        std::int64_t{piece.crew} * std::clamp(piece.length - outside, 0, to.time - from.time);
                }
                if (left < 0) return false;
            }
        }
        return true;
    }

    const Model* model_;
    bool is_steady_;
    std::vector<Span> windows_;                          // by job: its earliest start and latest end
    std::map<std::pair<int, int>, Calendar> calendars_;  // by need and count
    std::vector<const Calendar*> crew_in_;               // by seat
    std::vector<Load> loads_;
    int edges_ = 0;
};

}  // namespace

int earliest_end(const Model& model) {
    Windows windows(model);
    const int chain = windows.open();
    if (chain == kNever) return kNever;
    // In slots. An end that is ruled out rules out all before it.
    int too_soon = (chain / model.grain) - 1;
    int step = 1;
    for (; !windows.may_end_by((too_soon + step) * model.grain); step *= 4) {
        too_soon += step;
        if (too_soon * model.grain > model.horizon + chain) return kNever;
    }
    for (int possible = too_soon + step; possible - too_soon > 1;) {
        const int middle = (too_soon + possible) / 2;
        (windows.may_end_by(middle * model.grain) ? possible : too_soon) = middle;
    }
    return (too_soon + 1) * model.grain;
}

}  // namespace pmsp::people
