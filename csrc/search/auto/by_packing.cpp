// Beam searches of growing width, each for a plan under a given peak or within the limits.

#include "search/auto/strategy.hpp"
#include "search/pack/beam.hpp"
#include "search/parallel.hpp"
#include "search/plans.hpp"

namespace pmsp {
namespace {

constexpr double kFirstBeamWidth = 4;
// Several searches of one width fail less often than one that is as wide as all of them.
constexpr double kBeamGrowth = 1.5;
constexpr double kMostBeamBytes = 5e7;
// A search that placed this share of the load was near enough for a wider one to have a chance.
constexpr double kNearlyPacked = 0.7;

class Packer : public Strategy {
public:
    explicit Packer(SearchContext& context) : run_(context.run), budget_(context.budget) {}

    bool is_promising() const override { return nearest_ >= kNearlyPacked; }

    Score search(Turn turn) override {
        Score best;
        while (run_->done() < turn.until && !run_->finished() && prepare()) {
            const int lanes = std::max(2, lanes_of(*run_));
            const double affordable = budget_->until(turn.until) / (lanes * work_per_width_);
            // What is left of the turn is better spent by others than on a width that has failed.
            if (turn.until < 1 && affordable < width_ / (kBeamGrowth * kBeamGrowth)) break;
            const Score before = run_->best_score();
            best = std::min(best,
                            search_once(lanes, std::max(2, static_cast<int>(std::min(width_, affordable)))));
            if (run_->best_score() < before) continue;
            width_ = std::min(std::min(width_, affordable) * kBeamGrowth, most_width());
            ++round_;
        }
        return best;
    }

private:
    // The resources that are overloaded, or if none is, those whose peak counts.
    Array<int> resources_to_pack() const {
        const Problem& problem = run_->problem();
        const int resources = problem.shape().resources;
        Array<int> chosen;
        for (int r = 0; r < resources; ++r) {
            bool wanted = problem.peak() && run_->best_score().feasible() && problem.weights()[r] > 0;
            for (int cell = r; cell < problem.cells(); cell += resources)
                wanted |= load_[cell] > problem.limit()[cell];
            if (wanted) chosen.push_back(r);
        }
        return chosen;
    }

    // Sets up the packing of this round's resource around the best plan. False if no resource suits.
    bool prepare() {
        const Problem& problem = run_->problem();
        load_.resize(problem.cells());
        problem.fill_load(run_->best(), load_.data());
        const Array<int> resources = resources_to_pack();
        for (int tried = 0; tried < count_of(resources); ++tried, ++round_) {
            const int resource = resources[round_ % count_of(resources)];
            if (packing_ && resource == resource_ && (packing_is_fixed() || plan_ == run_->best()))
                return true;
            resource_ = resource;
            plan_ = within_options(problem, run_->best(), run_->rng());
            packing_ = Packing::of(problem, plan_, resource);
            budget_->spend(Packing::work(problem));
            if (packing_) return true;
        }
        return false;
    }

    // Whether the packing is the same around any plan.
    bool packing_is_fixed() const {
        return run_->problem().shape().resources == 1 &&
               packing_->jobs().size() == run_->problem().movable().size();
    }

    double most_width() const {
        const double jobs = count_of(packing_->jobs());
        return std::max(kFirstBeamWidth, kMostBeamBytes / (600 + (4 * (run_->problem().cells() + jobs))));
    }

    // Even lanes try for the least peak that there can be, where waste prunes most. Odd ones try for a small
    // gain.
    double ceiling_for(int lane) const {
        const Problem& problem = run_->problem();
        if (!run_->best_score().feasible()) return kInfinity;
        double peak = 0;
        for (int cell = resource_; cell < problem.cells(); cell += problem.shape().resources)
            peak = std::max(peak, load_[cell]);
        const double unit = packing_->unit();
        const double by_target =
            (run_->best_score().objective - run_->settings().target) / problem.weights()[resource_];
        const double most = std::floor((std::min(peak - packing_->least_peak(), by_target) / unit) + 1e-3);
        return peak - (unit * std::max(1.0, lane % 2 == 0 ? most : std::floor(most / 4)));
    }

    Score search_once(int lanes, int width) {
        std::vector<Packed> results(lanes);
        const std::uint64_t seed = run_->rng().bits();
        parallel_for(lanes, run_->threads_for(lanes * width * work_per_width_),
                     [&](int lane, int /*worker*/) {
                         results[lane] = pack_by_beam(*packing_, packing_->room_under(ceiling_for(lane)),
                                                      width, Rng(seed, lane), run_->control());
                     });
        Score best;
        double work = 0;
        nearest_ = 0;
        for (const Packed& result : results) {
            work += result.work + run_->problem().fill_work();
            nearest_ = std::max(nearest_, result.share);
            if (!result.periods.empty()) best = std::min(best, run_->offer(plan_of(result)));
        }
        budget_->spend(work);
        work_per_width_ = work / (lanes * width);
        return best;
    }

    Options plan_of(const Packed& packed) const {
        Options plan = plan_;
        for (int job = 0; job < count_of(packed.periods); ++job)
            plan[packing_->jobs()[job].machine] = packing_->placements(packed.periods[job])[job].option;
        return plan;
    }

    Run* run_;
    Budget* budget_;
    std::unique_ptr<Packing> packing_;
    Options plan_;        // that the packing was set up around
    Array<double> load_;  // of the best plan
    int resource_ = 0;
    int round_ = 0;
    double width_ = kFirstBeamWidth;
    double work_per_width_ = 1e4;
    double nearest_ = 0;  // the largest share of the load that the last searches placed
};

}  // namespace

std::unique_ptr<Strategy> pack_periods(SearchContext& context) {
    // Setting up may take a small part of a trial.
    const bool affordable = Packing::work(context.run->problem()) < context.budget->until(1) / 50;
    return affordable ? std::make_unique<Packer>(context) : nullptr;
}

}  // namespace pmsp
