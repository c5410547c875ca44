#pragma once

#include "model/rng.hpp"
#include "model/scales.hpp"

namespace pmsp {

// Local search that breaks out of a dead end by raising the price of each limit broken there. It meets
// limits that leave almost no room, where annealing freezes. For the peak objective, the best plan's peaks
// are limits too.
class alignas(64) Breakout {
public:
    // `initial` must have only allowed options. The limit on moved machines is not honoured.
    Breakout(const Problem& problem, const Scales& scales, Options initial, Rng rng);

    // Searches for about this much work, and returns how much it was.
    double search(double work);
    // The best plan met so far.
    const Options& best() const { return best_; }

private:
    // It costs weight * (load - mean)^2, and above its limit also price * (fixed_excess + excess). The
    // fixed_excess is a typical job, so that a small excess is not left standing.
    struct Cell {
        double load, limit, price, fixed_excess, weight, mean;
    };

    double cost_of(int machine, int option);
    void add(int machine, int option, double sign);
    bool breaks_a_limit(int machine);
    bool improve(int machine);
    void break_out();
    void keep_if_best();

    const Problem* problem_;
    const Scales* scales_;
    Rng rng_;
    Options plan_;
    Options best_;
    Score best_score_;
    Array<Cell> cells_;
    Array<double> load_;
    double rise_ = 30;  // of a broken limit's price, in the plant's own scale
    double work_ = 0;
    int next_ = 0;
    int unimproved_ = 0;
};

}  // namespace pmsp
