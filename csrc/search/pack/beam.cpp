#include "search/pack/beam.hpp"

#include <cstring>
#include <numeric>
#include <tuple>

#include "search/pack/ranking.hpp"

namespace pmsp {
namespace {

// Plans die near the end, and by then all descend from a few early ones. So the beam has its full width only
// for this many last jobs, and is narrower before.
constexpr double kLastJobs = 15;

// The sums below 64 that some of a set of numbers add up to.
class SmallSums {
public:
    void add(int number) { bits_ |= number < kBits ? bits_ << number : 0; }
    // How far below `total` the nearest sum lies. A total of 64 or more counts as a sum.
    int shortfall(int total) const {
        return total < kBits ? std::countl_zero(bits_ << (kBits - 1 - total)) : 0;
    }

private:
    static constexpr int kBits = 64;
    std::uint64_t bits_ = 1;
};

class BeamSearch {
public:
    using Units = Packing::Units;

    BeamSearch(const Packing& packing, const Array<Units>& room, Rng& rng)
        : packing_(&packing),
          jobs_(count_of(packing.jobs())),
          periods_(packing.periods()),
          cells_(round_up(count_of(room), kCellsPerWord)),
          ranking_(packing, std::max<int>(1, *std::max_element(room.begin(), room.begin() + periods_)), rng),
          spare_(std::accumulate(room.begin(), room.begin() + periods_, std::int64_t{0})),
          room_never_falls_(std::is_sorted(room.begin(), room.begin() + periods_)) {
        for (const Packing::Job& job : packing.jobs()) area_ += job.area;
        spare_ = *std::ranges::min_element(room) < 0 ? -1 : spare_ - area_;
        waste_cost_ = ranking_.waste() / static_cast<float>(std::max<std::int64_t>(spare_, 1));
        for (int i = 0; i < jobs_ + (cells_ / kCellsPerWord); ++i) keys_.push_back(rng.bits() | 1);
        plans_.steps.emplace_back();
        plans_.rooms = room;
        plans_.rooms.resize(cells_);
        plans_.waiting.resize(jobs_);
        std::iota(plans_.waiting.begin(), plans_.waiting.end(), std::int16_t{0});
        std::ranges::stable_sort(plans_.waiting, std::greater{},
                                 [&](int job) { return ranking_.value(job); });
    }

    Packed search(int width, Control& control) {
        for (int left = jobs_; left > 0; --left) {
            const double share = std::pow(std::min(1.0, kLastJobs / left), 2);
            width_ = std::max(2, static_cast<int>(width * share));
            candidates_.clear();
            threshold_ = -std::numeric_limits<float>::infinity();
            for (int plan = 0; plan < count_of(plans_.steps) && spare_ >= 0; ++plan) {
                if (plan % 1024 == 0 && control.halted()) return failure(left);
                extend(plan, left);
                if (count_of(candidates_) > 3 * width_ + 32) drop_worst();
            }
            if (candidates_.empty()) return failure(left);
            advance(left);
        }
        Packed packed{.periods = Array<int>(jobs_), .share = 1, .work = work_};
        for (int at = count_of(history_) - 1; at >= 0; at = history_[at].before)
            packed.periods[history_[at].job] = history_[at].period;
        return packed;
    }

private:
    static constexpr int kCellsPerWord = 4;

    // The step that made a plan out of its parent.
    struct Step {
        float score = 0;
        int parent = 0;
        std::int16_t period = 0;
        // The job's place among the parent's waiting jobs. Those before it may not begin in the same period,
        // so that each set of jobs is tried in one order only.
        std::int16_t place = 0;
        std::int64_t waste = 0;
    };
    // Partial plans, each with a table of room and its waiting jobs, most valuable first.
    struct Plans {
        Array<Step> steps;
        Array<Units> rooms;
        Array<std::int16_t> waiting;
    };
    struct Placed {
        int before;
        std::int16_t job, period;
    };

    // Lists the ways to add a job, in the plan's own period and in as many later ones as waste allows.
    void extend(int plan, int left) {
        const Units* room = &plans_.rooms[static_cast<std::size_t>(plan) * cells_];
        const std::span waiting(&plans_.waiting[static_cast<std::size_t>(plan) * left], left);
        int latest = periods_;
        SmallSums lengths;
        for (const int job : waiting) {
            latest = std::min(latest, packing_->jobs()[job].latest);
            lengths.add(packing_->jobs()[job].run);
        }
        work_ += 30 + (2 * left);
        Step step = plans_.steps[plan];
        step.parent = plan;
        step.score += ranking_.gap(room[step.period]);
        for (int passed = 0; step.period <= latest;) {
            const int gap = room[step.period];
            if (gap > passed || (gap > 0 && !packing_->only_shifts(step.period)))
                add_candidates(step, room, waiting, lengths, passed);
            step.waste += gap;
            if (step.waste > spare_ || ++step.period > latest) break;
            step.score += ranking_.step(room[step.period] - gap) - (waste_cost_ * static_cast<float>(gap));
            step.place = 0;
            passed = gap;
            work_ += 4;
        }
    }

    // `passed` is the room left unused in the period before. A job that fitted there gains nothing by
    // waiting.
    void add_candidates(const Step& from, const Units* room, std::span<const std::int16_t> waiting,
                        SmallSums lengths, int passed) {
        const Packing::Placement* placements = packing_->placements(from.period);
        const int gap = room[from.period];
        SmallSums heights;  // of the jobs that may follow in this period
        work_ += 4.0 * (count_of(waiting) - from.place);
        for (int place = count_of(waiting) - 1; place >= from.place; --place) {
            const Packing::Placement& placement = placements[waiting[place]];
            const int height = placement.height;
            if (height == 0 || height > gap) continue;
            const int unfillable = heights.shortfall(gap - height);
            heights.add(height);
            const int end = from.period + placement.length;
            // The other jobs must fill what this one leaves of its period, and of the horizon.
            const int waste =
                unfillable + (room_never_falls_ ? height * lengths.shortfall(periods_ - end) : 0);
            if (from.waste + waste > spare_ || (placement.is_shift && height <= passed)) continue;
            const int rise = end < periods_ ? room[end] - room[end - 1] : 0;
            Step step = from;
            step.place = static_cast<std::int16_t>(place);
            step.score += ranking_.value(waiting[place]) - ranking_.gap(gap - height) +
                          (end < periods_ ? ranking_.step(rise) - ranking_.step(rise + height)
                                          : ranking_.finish(height));
            work_ += 6;
            if (step.score <= threshold_ || !fits(placement, from.period, room)) continue;
            const int twin = packing_->jobs()[waiting[place]].twin;
            if (twin < 0 || std::ranges::find(waiting, twin) == waiting.end()) candidates_.push_back(step);
        }
    }

    bool fits(const Packing::Placement& placement, int period, const Units* room) {
        Units least = placement.height;
        for (int t = period; t < period + placement.length; ++t) least = std::min(least, room[t]);
        work_ += 40 + count_of(packing_->parts(placement));
        return least == placement.height &&
               std::ranges::all_of(packing_->parts(placement),
                                   [&](const Packing::Part& part) { return part.amount <= room[part.cell]; });
    }

    // A total order, so that every standard library keeps the same plans.
    static bool is_better(const Step& one, const Step& other) {
        if (one.score != other.score) return one.score > other.score;
        return std::tie(one.parent, one.period, one.place) <
               std::tie(other.parent, other.period, other.place);
    }

    // Keeps more than the width, since some will turn out to be the same plan.
    void drop_worst() {
        const auto kept = candidates_.begin() + (3 * width_ / 2);
        std::ranges::nth_element(candidates_, kept, is_better);
        threshold_ = kept->score;
        candidates_.erase(kept, candidates_.end());
    }

    // Makes the best distinct candidates the new plans.
    void advance(int left) {
        std::ranges::sort(candidates_, is_better);
        work_ += 60.0 * count_of(candidates_);
        const auto most = static_cast<std::size_t>(std::min(width_, count_of(candidates_)));
        seen_.assign(std::bit_ceil(2 * most), 0);
        next_.steps.clear();
        next_.rooms.resize(most * cells_);
        next_.waiting.resize(most * (left - 1));
        const int first_parent = left < jobs_ ? count_of(history_) - count_of(plans_.steps) : -1;
        for (const Step& step : candidates_) {
            const std::size_t index = next_.steps.size();
            if (index == most) break;
            const std::span room(&next_.rooms[index * cells_], cells_);
            const std::span waiting(next_.waiting.data() + (index * (left - 1)), left - 1);
            const std::int16_t job = write_child(step, room, waiting);
            if (!is_new(room, waiting)) continue;
            next_.steps.push_back(step);
            history_.push_back({.before = first_parent + step.parent, .job = job, .period = step.period});
        }
        std::swap(plans_, next_);
    }

    // Returns the job that the step places.
    std::int16_t write_child(const Step& step, std::span<Units> room, std::span<std::int16_t> waiting) {
        const std::int16_t* before = &plans_.waiting[step.parent * (waiting.size() + 1)];
        std::copy_n(before, step.place, waiting.begin());
        std::copy_n(before + step.place + 1, count_of(waiting) - step.place, waiting.begin() + step.place);
        std::copy_n(&plans_.rooms[step.parent * room.size()], cells_, room.begin());
        std::fill_n(room.begin(), step.period, Units{0});
        const Packing::Placement& placement = packing_->placements(step.period)[before[step.place]];
        for (Units& cell : room.subspan(step.period, placement.length)) cell -= placement.height;
        for (const Packing::Part& part : packing_->parts(placement)) room[part.cell] -= part.amount;
        work_ += 80 + (0.4 * cells_) + (0.5 * count_of(waiting));
        return before[step.place];
    }

    // Whether no plan of this step has had the same room and waiting jobs, going by a hash.
    bool is_new(std::span<const Units> room, std::span<const std::int16_t> waiting) {
        std::uint64_t hash = 0;
        for (const int job : waiting) hash += keys_[job];
        for (int cell = 0, key = jobs_; cell < cells_; cell += kCellsPerWord, ++key) {
            std::uint64_t word = 0;
            std::memcpy(&word, &room[cell], sizeof word);
            hash += (word ^ (word >> 29)) * keys_[key];
        }
        hash |= 1;
        for (std::size_t slot = hash >> 32;; ++slot) {
            std::uint64_t& held = seen_[slot & (seen_.size() - 1)];
            if (held == 0 || held == hash) return std::exchange(held, hash) == 0;
        }
    }

    Packed failure(int left) const {
        double waiting = 0;
        for (const int job : std::span(plans_.waiting).first(left)) waiting += packing_->jobs()[job].area;
        return {.periods = {}, .share = 1 - (waiting / static_cast<double>(area_)), .work = work_};
    }

    const Packing* packing_;
    int jobs_, periods_, cells_;
    Ranking ranking_;
    std::int64_t spare_;     // the room that is left once all jobs are placed
    bool room_never_falls_;  // only then must other jobs follow one that ends before the horizon does
    std::int64_t area_ = 0;
    float waste_cost_ = 0;
    float threshold_ = 0;  // a candidate must be more promising than this
    int width_ = 0;
    double work_ = 1e4;
    Plans plans_, next_;
    Array<Step> candidates_;
    Array<Placed> history_;
    Array<std::uint64_t> keys_, seen_;
};

}  // namespace

Packed pack_by_beam(const Packing& packing, const Array<Packing::Units>& room, int width, Rng rng,
                    Control& control) {
    return BeamSearch(packing, room, rng).search(width, control);
}

}  // namespace pmsp
