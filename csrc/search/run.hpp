#pragma once

#include "model/rng.hpp"
#include "model/scales.hpp"
#include "search/control.hpp"
#include "search/ga/settings.hpp"

namespace pmsp {

// What the caller asks of a search. It ends after `iterations`, after `patience` iterations without a better
// plan, or at a feasible plan as good as `target`, whichever comes first.
struct Settings {
    std::optional<double> iterations;
    std::optional<double> patience;
    double target = -kInfinity;
    std::uint64_t seed = 0;
    int threads = 1;
    std::span<const std::int32_t> initial;  // per machine; an option that is not allowed leaves it open
    GaSettings ga;
};

// One search in progress: its stop rules, and the best plan so far.
class Run {
public:
    // The first best plan is the warm start, completed at random. The problem and control must outlive the
    // run.
    Run(const Problem& problem, const Settings& settings, Control& control);

    const Problem& problem() const { return *problem_; }
    // Goes on with the same plant under other allowed options. The best plan stays, even if it uses an option
    // that is no longer allowed.
    void confine_to(const Problem& problem);
    const Scales& scales() const { return scales_; }
    const Settings& settings() const { return settings_; }
    Control& control() { return *control_; }
    Rng& rng() { return rng_; }
    // How many threads to use for this much work. Little work gets one, since waking the others takes longer.
    int threads_for(double work) const {
        return work > 12.5e3 * std::min(settings_.threads, 8) ? settings_.threads : 1;
    }

    // Whether the first best plan came from the user, rather than from a draw.
    bool is_warm() const { return warm_; }
    const Options& best() const { return best_; }
    const Score& best_score() const { return best_score_; }
    // Scores the plan from scratch, keeps it if it is the best, and returns the score.
    Score offer(std::span<const Option> plan);
    // Makes this the best plan, whatever its score.
    void replace_best(std::span<const Option> plan);

    // Sets a limit on iterations, unless the caller gave one or a time limit.
    void default_to(double iterations);
    // Counts iterations as done.
    void advance(double iterations);
    double iterations() const { return iterations_; }
    // The share of the time or iterations used, whichever is further.
    double done() const;
    // Whether any stop rule is met. It also publishes progress, so call it from the thread that began the
    // run.
    bool finished();

private:
    const Problem* problem_;
    Settings settings_;
    Control* control_;
    Scales scales_;
    Rng rng_;
    Options best_;
    Score best_score_;
    bool warm_ = false;
    double iterations_ = 0;
    double improved_at_ = 0;
    bool improved_ = false;
};

}  // namespace pmsp
