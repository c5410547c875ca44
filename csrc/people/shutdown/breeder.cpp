#include "people/shutdown/breeder.hpp"

#include <algorithm>
#include <numeric>

namespace pmsp::people {
namespace {

// Tuned on generated lists, on which the result changes little near these values.
constexpr int kMostShifts = 4, kMostNewLikings = 3;
constexpr double kChanceToForgetLikings = 0.25;

}  // namespace

Breeder::Breeder(const Model& model, std::unique_ptr<Placer> placer)
    : model_(&model), placer_(std::move(placer)), order_(model.jobs.size()), places_(model.jobs.size()) {
    for (Pass& pass : passes_) pass.starts = pass.ends = order_;
    // Small enough for their sum over all jobs and slots.
    for (const Job& job : model.jobs)
        weights_.push_back(std::min<std::int64_t>(job.work / model.grain, 1 << 16));
}

void Breeder::order_by(std::span<const double> keys) {
    std::vector<double> kept(keys.begin(), keys.end());
    for (int job = count_of(kept) - 1; job >= 0; --job) {
        for (const int later : model_->jobs[job].after) kept[job] = std::min(kept[job], kept[later]);
    }
    std::iota(order_.begin(), order_.end(), 0);
    std::ranges::stable_sort(order_, {}, [&](int job) { return kept[job]; });
}

void Breeder::sketch(std::span<const double> keys, Candidate& child) {
    order_by(keys);
    child.orders[kForward] = order_;
    child.likings.assign(model_->seats.size(), 0);
    finish(child, 0);
}

void Breeder::found(std::span<const double> keys, Candidate& child) {
    order_by(keys);
    child.likings.assign(model_->seats.size(), 0);
    pack(kForward, 0, child);
}

void Breeder::breed(const Candidate& mother, const Candidate& father, Rng& rng, Candidate& child) {
    const Way way = rng.chance(0.5) ? kForward : kBackward;
    const int jobs = count_of(order_);
    const int width = (jobs / 4) + rng.below((jobs / 2) + 1);
    const int first = rng.below(jobs - width + 1);
    const int last = first + width;
    order_ = mother.orders[way];
    for (int at = 0; at < jobs; ++at) places_[order_[at]] = at;
    turned_.resize(jobs + 1);
    for (int at = 0; const int job : father.orders[way]) {
        turned_[at] = job;
        at += static_cast<unsigned>(places_[job] - first) < static_cast<unsigned>(last - first) ? 1 : 0;
    }
    for (int at = first; at < last; ++at) places_[order_[at] = turned_[at - first]] = at;
    for (int shifts = rng.below(kMostShifts + 1); shifts > 0; --shifts) shift_one(way, rng);

    child.likings.resize(mother.likings.size());
    if (placer_->has_choices() && !child.likings.empty()) {
        child.likings = mother.likings;
        for (int at = first; at < last; ++at) {
            const Job& job = model_->jobs[order_[at]];
            for (int seat = job.first_seat; seat < job.end_seat; ++seat)
                child.likings[seat] = father.likings[seat];
        }
        if (rng.chance(kChanceToForgetLikings)) std::ranges::fill(child.likings, 0);
        for (int changes = rng.below(kMostNewLikings + 1); changes > 0; --changes) {
            const int seat = rng.below(count_of(child.likings));
            child.likings[seat] = rng.bits();
        }
    }
    pack(way, mother.grade.end, child);
}

// Moves a job to any place in the order that its links allow.
void Breeder::shift_one(Way way, Rng& rng) {
    int at = rng.below(count_of(order_));
    const int moved = order_[at];
    const Job& job = model_->jobs[moved];
    int first = 0;
    int last = count_of(order_) - 1;
    for (const int other : way == kForward ? job.before : job.after)
        first = std::max(first, places_[other] + 1);
    for (const int other : way == kForward ? job.after : job.before)
        last = std::min(last, places_[other] - 1);
    const int to = first + rng.below(last - first + 1);
    for (const int step = to > at ? 1 : -1; at != to; at += step)
        places_[order_[at] = order_[at + step]] = at;
    places_[order_[to] = moved] = to;
}

void Breeder::pack(Way way, int end, Candidate& child) {
    auto& [forward, backward] = passes_;
    child.grade = {};
    if (way == kForward) {
        if (!placer_->place(order_, kForward, 0, child.likings, forward)) return;
        turn(order_, forward, turned_);
        order_.swap(turned_);
        end = forward.end;
    }
    if (!placer_->place(order_, kBackward, end, child.likings, backward)) return;
    turn(order_, backward, child.orders[kForward]);
    finish(child,
           std::inner_product(weights_.begin(), weights_.end(), backward.starts.begin(), std::int64_t{0}));
}

void Breeder::finish(Candidate& child, std::int64_t tightness) {
    Pass& pass = passes_[kForward];
    child.grade = {};
    if (!placer_->place(child.orders[kForward], kForward, 0, child.likings, pass)) return;
    turn(child.orders[kForward], pass, child.orders[kBackward]);
    tightness = std::inner_product(weights_.begin(), weights_.end(), pass.starts.begin(), tightness);
    child.grade = {pass.unseated, pass.late, pass.end, tightness};
    if (child.grade < record_) child.timetable = placer_->timetable(child.likings, pass);
    const int jobs = count_of(order_);
    const int stride = (jobs + Candidate::kMarks - 1) / Candidate::kMarks;
    const std::int64_t scale = (200LL << 32) / usual_end_;
    for (int job = 0, mark = 0; job < jobs; job += stride) {
        child.marks[mark++] = static_cast<std::uint8_t>(
            std::min(pass.starts[job], usual_end_ + (usual_end_ / 4)) * scale >> 32);
    }
    work_ += 300 + (15 * jobs);
}

// By their ends, the last first. Ties go in reverse order, which keeps the links of jobs that take no time.
void Breeder::turn(std::span<const int> order, const Pass& pass, std::vector<int>& turned) {
    turned.resize(order.size());
    if (pass.end > 16 * count_of(order)) {
        std::ranges::reverse_copy(order, turned.begin());
        std::ranges::stable_sort(turned, std::greater{}, [&](int job) { return pass.ends[job]; });
        return;
    }
    counts_.assign(pass.end + 1, 0);
    for (const int end : pass.ends) ++counts_[pass.end - end];
    std::partial_sum(counts_.begin(), counts_.end(), counts_.begin());
    for (const int job : order) turned[--counts_[pass.end - pass.ends[job]]] = job;
}

}  // namespace pmsp::people
