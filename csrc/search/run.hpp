#pragma once

#include "model/rng.hpp"
#include "model/scales.hpp"
#include "search/control.hpp"
#include "search/ga/settings.hpp"

namespace pmsp {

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
    Run(const Problem& problem, const Settings& settings, Control& control);

    const Problem& problem() const { return *problem_; }
    // Goes on with the same plant under other allowed options. The best plan stays, though it may lie
    // outside.
    void confine_to(const Problem& problem);
    const Scales& scales() const { return scales_; }
    const Settings& settings() const { return settings_; }
    Control& control() { return *control_; }
    Rng& rng() { return rng_; }
    // Threads are worth waking only for this much work at a time, and many cost more to wake than two.
    int threads_for(double work) const {
        return work > 12.5e3 * std::min(settings_.threads, 8) ? settings_.threads : 1;
    }

    // Whether the first best plan came from the user, rather than from a draw.
    bool is_warm() const { return warm_; }
    const Genes& best() const { return best_; }
    const Score& best_score() const { return best_score_; }
    // Scores the plan from scratch, keeps it if it is the best, and returns the score.
    Score offer(std::span<const Gene> genes);
    void replace_best(std::span<const Gene> genes);

    // The budget when the user set no limit.
    void default_to(double iterations);
    void advance(double iterations);
    double iterations() const { return iterations_; }
    // The share of the time or iterations used, whichever is further.
    double done() const;
    bool finished();

private:
    const Problem* problem_;
    Settings settings_;
    Control* control_;
    Scales scales_;
    Rng rng_;
    Genes best_;
    Score best_score_;
    bool warm_ = false;
    double iterations_ = 0;
    double improved_at_ = 0;
    bool improved_ = false;
};

}  // namespace pmsp
