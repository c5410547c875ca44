#include <array>

#include "people/board.hpp"
#include "people/shutdown/placer.hpp"

namespace pmsp::people {
namespace {

constexpr int kJobsBetweenChecks = 64;

class ShiftPlacer final : public Placer {
public:
    ShiftPlacer(const Model& model, const Model& mirror, Control& control, bool may_halt)
        : models_{&model, &mirror},
          boards_{Board(model), Board(mirror)},
          control_(&control),
          may_halt_(may_halt) {
        last_.starts.resize(model.jobs.size());
        last_.ends.resize(model.jobs.size());
    }

    bool place(std::span<const int> order, Way way, int end, std::span<std::uint64_t> likings,
               Pass& pass) override {
        const Model& model = *models_[way];
        const int origin = way == kForward ? 0 : std::max(0, model.horizon - (end * model.grain));
        boards_[way].clear();
        last_.stretches.clear();
        pass.late = pass.end = pass.unseated = 0;
        for (int placed = 0; const int index : order) {
            if (++placed % kJobsBetweenChecks == 0 && control_->halted() && may_halt_) return false;
            const Job& job = model.jobs[index];
            Wish wish{.earliest = std::max(origin, job.earliest),
                      .likings = likings.subspan(job.first_seat, job.end_seat - job.first_seat),
                      .starts = {}};
            bool is_held_up = false;
            for (const int first : job.before) {
                wish.earliest = std::max(wish.earliest, last_.ends[first]);
                is_held_up = is_held_up || (way == kForward && last_.starts[first] < 0);
            }
            Span times = is_held_up ? Span{-1, -1} : boards_[way].place(index, wish, last_.stretches);
            last_.starts[index] = times.begin;
            if (times.begin < 0) {
                ++pass.unseated;
                times = {wish.earliest, wish.earliest};
            } else {
                pass.late += std::max({0, times.begin - job.latest_start, times.end - job.latest_end});
            }
            last_.ends[index] = times.end;
            pass.starts[index] = (times.begin - origin) / model.grain;
            pass.ends[index] = (times.end - origin) / model.grain;
            pass.end = std::max(pass.end, pass.ends[index]);
        }
        may_halt_ = true;
        return true;
    }

    Timetable timetable(std::span<const std::uint64_t> /*likings*/, const Pass& /*pass*/) const override {
        return last_;
    }
    std::int64_t work() const override { return boards_[kForward].work() + boards_[kBackward].work(); }

private:
    std::array<const Model*, 2> models_;
    std::array<Board, 2> boards_;
    Control* control_;
    bool may_halt_;
    Timetable last_;
};

}  // namespace

std::unique_ptr<Placer> shift_placer(const Model& model, const Model& mirror, Control& control,
                                     bool may_halt) {
    return std::make_unique<ShiftPlacer>(model, mirror, control, may_halt);
}

}  // namespace pmsp::people
