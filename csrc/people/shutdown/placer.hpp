#pragma once

#include <memory>

#include "people/model.hpp"
#include "search/control.hpp"

namespace pmsp::people {

// A backward pass packs the jobs against the end. It only suggests an order for the next forward pass.
enum Way { kForward, kBackward };

// What one pass gives. Times are slots of the model's grain, which count back from the end in a backward
// pass.
struct Pass {
    std::vector<int> starts, ends;
    int end = 0;
    int unseated = 0;       // jobs; each starts and ends when its links allow
    std::int64_t late = 0;  // minutes past deadlines
};

// Turns an order of the jobs into a schedule: each in turn starts as early as links and people allow.
class Placer {
public:
    virtual ~Placer() = default;

    // `order` keeps the links, as seen that way. A backward pass begins at the slot `end`. `likings` says for
    // each seat who is asked first, in bits that only the placer knows, and is left as who was taken.
    // Returns false if the search was halted meanwhile.
    virtual bool place(std::span<const int> order, Way way, int end, std::span<std::uint64_t> likings,
                       Pass& pass) = 0;
    // The timetable of the last pass, which was forward and gave these.
    virtual Timetable timetable(std::span<const std::uint64_t> likings, const Pass& pass) const = 0;
    // Whether likings can change a schedule.
    virtual bool has_choices() const { return true; }
    // Roughly the nanoseconds spent so far.
    virtual std::int64_t work() const = 0;
};

// Each is null for a model that it does not serve. The model must outlive the placer.
// For a steady model in which only one team can meet each need.
std::unique_ptr<Placer> pool_placer(const Model& model);
// For a steady model of up to 64 people.
std::unique_ptr<Placer> skill_placer(const Model& model);
// For any model, and much slower. Its first pass always runs to the end unless `may_halt`.
std::unique_ptr<Placer> shift_placer(const Model& model, const Model& mirror, Control& control,
                                     bool may_halt);

}  // namespace pmsp::people
