#pragma once

#include "model/load_change.hpp"
#include "search/ga/mutation.hpp"
#include "search/member.hpp"

namespace pmsp {

// Makes two scored children of two parents. One for each thread.
class Breeder {
public:
    // `align` rotates the father to match the mother first, where rotation changes no score.
    Breeder(const Problem& problem, const GaSettings& settings, bool align);

    // Overwrites the children with the parents' crossed and mutated genes, and their loads and scores.
    void breed(const Member& mother, const Member& father, Member& daughter, Member& son, Rng& rng);
    // Estimated nanoseconds for two children.
    double work() const;

private:
    void rotate_toward(const Member& mother, Member& son);
    void cross(Member& daughter, Member& son, Rng& rng);
    void finish(Member& child, Rng& rng);

    const Problem* problem_;
    GaSettings settings_;
    Mutator mutator_;
    LoadChange change_;
    Array<std::uint64_t> differing_, exchanged_;
    Array<double> agreement_;
    bool deltas_;
};

}  // namespace pmsp
