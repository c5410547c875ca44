#pragma once

#include "model/problem.hpp"

namespace pmsp {

struct Move {
    int option = kNoOption;
    double delta = kInfinity;
};

// What both kinds of search state hold: a plan, its energy, and the work spent on it.
//
// Each kind adds reset, delta, draw_move, pair_delta, twin_delta, apply and swap_twins, so that a search
// is written once, as a template. A reset may take a bias: a load per cell that the energy counts too.
class State {
public:
    const Problem& problem() const { return *problem_; }
    const Genes& genes() const { return genes_; }
    double energy() const { return energy_; }
    std::int64_t work() const { return work_; }
    void charge(double work) { work_ += static_cast<std::int64_t>(work); }

    // How many more machines may leave their current option.
    int spare_moves() const { return problem_->max_moves() - moves_; }
    int extra_moves(int machine, int option) const {
        return problem_->is_move(machine, option) - problem_->is_move(machine, genes_[machine]);
    }

protected:
    explicit State(const Problem& problem) : problem_(&problem), genes_(problem.machines()) {}

    void set_genes(std::span<const Gene> genes) {
        if (genes.data() != genes_.data()) std::ranges::copy(genes, genes_.begin());
        moves_ = problem_->moves_limited() ? problem_->moves(genes) : 0;
        work_ = 0;
    }

    void set_gene(int machine, int option) {
        if (problem_->moves_limited()) moves_ += extra_moves(machine, option);
        genes_[machine] = static_cast<Gene>(option);
    }

    const Problem* problem_;
    Genes genes_;
    double energy_ = 0;
    std::int64_t work_ = 0;
    int moves_ = 0;
};

}  // namespace pmsp
