#pragma once

#include <array>
#include <compare>

#include "model/rng.hpp"
#include "people/shutdown/placer.hpp"

namespace pmsp::people {

// Lower is better, term by term.
struct Grade {
    int unseated = kNever;
    std::int64_t late = 0;
    int end = 0;  // in slots
    // Less the work that could be done later at no cost. Of two equal ends, the looser is easier to improve.
    std::int64_t tightness = 0;

    auto operator<=>(const Grade&) const = default;
};

// One schedule of the population.
struct Candidate {
    static constexpr int kMarks = 128;

    Grade grade;
    std::array<std::vector<int>, 2> orders;  // that give it, by way
    std::vector<std::uint64_t> likings;
    // The starts of some jobs, as shares of a fixed end.
    std::array<std::uint8_t, kMarks> marks{};
    // Only if it beat the record that its breeder was given.
    Timetable timetable;

    int distance_to(const Candidate& other) const {
        int distance = 0;
        for (int at = 0; at < kMarks; ++at) distance += std::abs(marks[at] - other.marks[at]);
        return distance;
    }
};

// Makes candidates, for one thread. Each is packed against the end and then against the start again, which
// closes its gaps. One that was halted half made has the worst grade.
class Breeder {
public:
    // The model must outlive it.
    Breeder(const Model& model, std::unique_ptr<Placer> placer);

    // What a candidate must beat to get its timetable, and the end that its marks are shares of.
    void aim(const Grade& record, int usual_end) {
        record_ = record;
        usual_end_ = std::max(usual_end, 1);
    }

    // One forward pass alone, in the order of the keys, as far as the links allow.
    void sketch(std::span<const double> keys, Candidate& child);
    // The same, packed.
    void found(std::span<const double> keys, Candidate& child);
    // The mother's order, but for a stretch of it that is ordered and staffed as in the father.
    void breed(const Candidate& mother, const Candidate& father, Rng& rng, Candidate& child);

    std::int64_t work() const { return placer_->work() + work_; }

private:
    void order_by(std::span<const double> keys);
    void shift_one(Way way, Rng& rng);
    void pack(Way way, int end, Candidate& child);
    void finish(Candidate& child, std::int64_t tightness);
    // The jobs in the order that the pass in `order` suggests for the other way.
    void turn(std::span<const int> order, const Pass& pass, std::vector<int>& turned);

    const Model* model_;
    std::unique_ptr<Placer> placer_;
    Grade record_;
    int usual_end_ = 1;
    std::vector<std::int64_t> weights_;
    std::vector<int> order_, turned_, counts_, places_;
    std::array<Pass, 2> passes_;
    std::int64_t work_ = 0;
};

}  // namespace pmsp::people
