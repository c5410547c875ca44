#include "people/shutdown/search.hpp"

#include <cmath>
#include <numeric>

#include "people/board.hpp"
#include "people/shutdown/breeder.hpp"
#include "search/parallel.hpp"

namespace pmsp::people {
namespace {

constexpr int kFewest = 4, kLargest = 400;
// The population's size, over the root of the number of schedules that the budget will allow.
constexpr double kSizeFactor = 0.25;
// The first least distance between members, over that between random ones.
constexpr double kFirstDistance = 0.45;

// Whether each job could be seated if it were the only one.
bool can_seat_each(const Model& model) {
    Board board(model);
    std::vector<Stretch> stretches;
    for (int job = 0; job < count_of(model.jobs); ++job) {
        if (board.place(job, {}, stretches).begin < 0) return false;
        board.release(stretches);
        stretches.clear();
    }
    return true;
}

// When each job must end for the longest chain to end at 0, or for a deadline that is sooner than that.
std::vector<double> latest_ends(const Model& model) {
    std::vector<double> ends(model.jobs.size());
    for (int index = count_of(ends) - 1; index >= 0; --index) {
        const Job& job = model.jobs[index];
        const int deadline = std::min(job.latest_end, job.latest_start + job.length);
        ends[index] = deadline < kNever ? deadline - model.horizon : 0;
        for (const int later : job.after)
            ends[index] = std::min(ends[index], ends[later] - model.jobs[later].length);
    }
    return ends;
}

// A population whose members must differ from each other by a distance that shrinks to nothing as the budget
// is spent. So it explores at first and converges at the end, whatever the budget.
class Evolution {
public:
    Evolution(const Model& model, int good_enough, const Request& request, Control& control)
        : model_(&model),
          mirror_(model.mirrored()),
          good_enough_(good_enough),
          request_(&request),
          control_(&control),
          budget_(request, control) {
        const bool may_count = model.is_steady() && can_seat_each(model);
        for (int worker = 0; worker < request.threads; ++worker) {
            std::unique_ptr<Placer> placer = may_count ? pool_placer(model) : nullptr;
            if (may_count && !placer) placer = skill_placer(model);
            breeders_.emplace_back(
                model, placer ? std::move(placer) : shift_placer(model, mirror_, control, worker > 0));
        }
    }

    Outcome run(std::span<const int> start) {
        const std::vector<double> urgency = latest_ends(*model_);
        const std::vector<double> first =
            start.empty() ? urgency : std::vector<double>(start.begin(), start.end());
        breeders_[0].sketch(first, best_);
        usual_end_ = best_.grade.end;
        members_ = {best_};
        const double before = budget_.done();
        const auto found = [&](Breeder& breeder, Rng& rng, std::int64_t number, Candidate& child) {
            std::vector<double> keys = number == 0 ? first : urgency;
            const double noise = number < 2 ? 0 : 0.5 * rng.unit() * usual_end_ * model_->grain;
            for (int job = 0; double& key : keys)
                key += (noise * rng.unit()) - (number % 2 == 0 ? 0 : model_->jobs[job++].length);
            breeder.found(keys, child);
        };
        add(kFewest, found);
        // The more schedules the budget will allow, the larger the population.
        const double expected = kFewest / std::max(budget_.done() - before, 1e-9);
        const int size =
            static_cast<int>(std::clamp<double>(kSizeFactor * std::sqrt(expected), kFewest, kLargest));
        add(2 * (size - kFewest), found);

        double spread = 0;
        for (std::size_t at = 1; at < members_.size(); ++at)
            spread += members_[at].distance_to(members_[at - 1]);
        spread *= kFirstDistance / count_of(members_);
        for (living_ = count_of(members_); !is_over();) {
            select(size, static_cast<int>(spread * (1 - budget_.done())));
            const int parents = living_;
            add(size, [&](Breeder& breeder, Rng& rng, std::int64_t /*number*/, Candidate& child) {
                const Candidate& mother = members_[rng.below(parents)];
                breeder.breed(mother, members_[rng.below(parents)], rng, child);
            });
        }
        return {std::move(best_.timetable), budget_.iterations(), {}};
    }

private:
    bool is_over() {
        const Grade& grade = best_.grade;
        const double faults = grade.unseated + static_cast<double>(grade.late);
        control_->publish(budget_.done(), {faults, static_cast<double>(grade.end) * model_->grain});
        return budget_.is_spent() || (faults == 0 && grade.end * model_->grain <= good_enough_);
    }

    // Adds so many members, each made by make(breeder, its own random numbers, its number, the member).
    template <class Make>
    void add(int count, Make make) {
        if (is_over()) return;
        count = budget_.at_most(count);
        const int first = living_;
        living_ += count;
        members_.resize(std::max(count_of(members_), living_));
        std::int64_t work = 0;
        for (Breeder& breeder : breeders_) {
            breeder.aim(best_.grade, usual_end_);
            work -= breeder.work();
        }
        parallel_for(count, request_->threads, [&](int index, int worker) {
            Rng rng(request_->seed, budget_.iterations() + index);
            members_[first + index].grade = {};
            if (!control_->halted())
                make(breeders_[worker], rng, budget_.iterations() + index, members_[first + index]);
        });
        for (const Breeder& breeder : breeders_) work += breeder.work();
        budget_.spend(count, work);
        for (Candidate& child : std::span(members_).subspan(first, count)) {
            if (child.grade < best_.grade) {
                best_.grade = child.grade;
                std::swap(best_.timetable, child.timetable);
            }
        }
    }

    // Keeps up to `size` of the best, each further than `apart` from all that are better.
    void select(int size, int apart) {
        std::vector<int> ranked(living_);
        std::iota(ranked.rbegin(), ranked.rend(), 0);
        std::ranges::stable_sort(ranked, {}, [&](int at) { return members_[at].grade; });
        std::vector<Candidate>& kept = spare_;
        kept.resize(members_.size());
        living_ = 0;
        for (const int at : ranked) {
            const auto is_near = [&](const Candidate& other) {
                return members_[at].distance_to(other) <= apart;
            };
            if (living_ < size && std::none_of(kept.begin(), kept.begin() + living_, is_near))
                std::swap(kept[living_++], members_[at]);
        }
        // The rest are kept for their memory.
        for (int to = living_; Candidate& each : members_) {
            if (!each.orders[kForward].empty() && to < count_of(kept)) std::swap(kept[to++], each);
        }
        members_.swap(kept);
    }

    const Model* model_;
    Model mirror_;
    int good_enough_;
    const Request* request_;
    Control* control_;
    Budget budget_;
    std::vector<Breeder> breeders_;
    Candidate best_;
    std::vector<Candidate> members_, spare_;  // the first `living_` are the population
    int living_ = 1;
    int usual_end_ = 1;
};

}  // namespace

Outcome search_shutdown(const Model& model, std::span<const int> start, int good_enough,
                        const Request& request, Control& control) {
    require(start.empty() || start.size() == model.jobs.size());
    if (model.jobs.empty()) return {};
    return Evolution(model, good_enough, request, control).run(start);
}

}  // namespace pmsp::people
