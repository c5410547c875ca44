#pragma once

#include "model/rng.hpp"
#include "model/scales.hpp"

namespace pmsp {

// Local search that breaks out of a dead end by raising the price of each limit broken there. It meets
// limits that leave almost no room, where annealing freezes. For the peak objective, the best plan's peaks
// are limits too.
class alignas(64) Breakout {
public:
    Breakout(const Problem& problem, const Scales& scales, Genes start, Rng rng);

    // Searches for about this much work, and returns how much it was.
    double search(double work);
    const Genes& best() const { return best_; }

private:
    // It costs weight * (load - mean)^2, and above its limit also price * (toll + excess). The toll is a
    // typical job, so that a small excess is not left standing.
    struct Cell {
        double load, limit, price, toll, weight, mean;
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
    Genes genes_;
    Genes best_;
    Score best_score_;
    Array<Cell> cells_;
    Array<double> load_;
    double rise_ = 30;  // of a broken limit's price, in the plant's own scale
    double work_ = 0;
    int next_ = 0;
    int unimproved_ = 0;
};

}  // namespace pmsp
