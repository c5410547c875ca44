#include "model/narrowing.hpp"

#include <vector>

namespace pmsp {
namespace {

class Narrowing {
public:
    explicit Narrowing(const Problem& problem)
        : problem_(&problem),
          options_(problem.machines()),
          certain_(problem.machines()),
          floor_(problem.base()),
          scratch_(problem.cells()) {
        for (int machine = 0; machine < problem.machines(); ++machine) {
            options_[machine].assign(problem.options(machine).begin(), problem.options(machine).end());
            find_certain(machine);
            add_certain(machine, 1);
        }
    }

    // Drops the options that do not fit on the others' certain load, and returns how many.
    std::size_t sift(int machine) {
        add_certain(machine, -1);
        const std::size_t dropped = std::erase_if(options_[machine], [&](Option option) {
            bool breaks = false;
            problem_->pattern_of(machine).for_each_entry(option, [&](int cell, double amount) {
                breaks |=
                    floor_[cell] + (problem_->machine(machine).scale * amount) > problem_->limit()[cell];
            });
            return breaks;
        });
        if (dropped > 0 && !options_[machine].empty()) find_certain(machine);
        add_certain(machine, 1);
        return dropped;
    }

    const std::vector<Options>& options() const { return options_; }

private:
    // Per cell, the least that the machine's options put there.
    void find_certain(int machine) {
        const Pattern& pattern = problem_->pattern_of(machine);
        std::vector<Entry> certain;
        pattern.for_each_entry(options_[machine].front(), [&](int cell, double amount) {
            certain.push_back({.cell = cell, .amount = amount});
        });
        for (const Option option : options_[machine]) {
            if (certain.empty()) break;
            pattern.for_each_entry(option, [&](int cell, double amount) { scratch_[cell] = amount; });
            for (Entry& entry : certain) entry.amount = std::min(entry.amount, scratch_[entry.cell]);
            pattern.for_each_entry(option, [&](int cell, double /*amount*/) { scratch_[cell] = 0; });
            std::erase_if(certain, [](const Entry& entry) { return entry.amount <= 0; });
        }
        certain_[machine].assign(certain.begin(), certain.end());
    }

    void add_certain(int machine, double sign) {
        for (const Entry& entry : certain_[machine])
            floor_[entry.cell] += sign * problem_->machine(machine).scale * entry.amount;
    }

    const Problem* problem_;
    std::vector<Options> options_;
    std::vector<Array<Entry>> certain_;
    Array<double> floor_;  // the load that every plan has at least
    Array<double> scratch_;
};

}  // namespace

std::optional<Problem> narrowed(const Problem& problem, double work) {
    if (!problem.has_limits() || problem.moves_limited() || problem.bytes() > kMostBytesCopied) return {};
    double pass = 0;
    for (int machine = 0; machine < problem.machines(); ++machine)
        pass += count_of(problem.options(machine)) * (4.0 + problem.pattern_of(machine).entries());
    // Finding the certain loads costs about three passes.
    int passes = static_cast<int>(std::min(work / pass, 100.0)) - 3;
    if (passes < 1) return {};

    Narrowing narrowing(problem);
    std::size_t dropped = 0;
    for (bool changed = true; changed && passes > 0; --passes) {
        const std::size_t before = dropped;
        for (const int machine : problem.movable()) {
            dropped += narrowing.sift(machine);
            if (narrowing.options()[machine].empty()) return {};
        }
        changed = dropped > before;
    }
    if (dropped == 0) return {};
    return problem.with_options(narrowing.options());
}

}  // namespace pmsp
