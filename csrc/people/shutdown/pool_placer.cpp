#include <bit>

#include "people/shutdown/slots.hpp"

namespace pmsp::people {
namespace {

// A word holds one pool's free people in eight slots, a byte each. The top bit of a byte is a guard, which
// subtracting a crew clears where the pool is short. So a job is placed with hardly a branch.
constexpr std::uint64_t kEachByte = 0x0101010101010101, kGuards = kEachByte << 7;
constexpr int kLargestPool = 127;
constexpr int kBlocksAtOnce = 5;
static_assert(Slots::kLongest <= 8 * (kBlocksAtOnce - 1));

// For each set of bits, the word whose bytes are full there.
constexpr auto kBytesOfBits = [] {
    std::array<std::uint64_t, 256> words{};
    for (int bits = 0; bits < 256; ++bits) {
        for (int bit = 0; bit < 8; ++bit) words[bits] |= (bits >> bit & 1) * (0xFFULL << (8 * bit));
    }
    return words;
}();

// The bits at which a run of so many set bits begins, for a length up to 32.
std::uint64_t runs_of(std::uint64_t bits, int length) {
    for (int doubling = 0; doubling < 5; ++doubling) {
        bits &= bits >> (length / 2);
        length -= length / 2;
    }
    return bits;
}

template <int kPools>
class PoolPlacer final : public Placer {
public:
    // `pool_of` is by team.
    PoolPlacer(const Model& model, std::span<const int> pool_of)
        : model_(&model),
          slots_(model),
          crews_(model.jobs.size()),
          free_((Slots::most_slots(model) / 8) + (2LL * kBlocksAtOnce)) {
        full_.fill(kGuards);
        for (const Seat& seat : model.seats) {
            const int team = model.needs[seat.need][0].team;
            crews_[model.rows[seat.row].job][pool_of[team]] += kEachByte * seat.count;
            full_[pool_of[team]] = kGuards | kEachByte * model.teams[team].size;
        }
        std::ranges::fill(free_, full_);
    }

    bool place(std::span<const int> order, Way way, int /*end*/, std::span<std::uint64_t> /*likings*/,
               Pass& pass) override {
        slots_.place(order, way, pass,
                     [&](int job, int ready, int length) { return book(crews_[job], ready, length); });
        std::fill_n(free_.begin(), (pass.end / 8) + 1, full_);
        work_ += (10 + kPools) * std::ssize(order);
        return true;
    }

    Timetable timetable(std::span<const std::uint64_t> /*likings*/, const Pass& pass) const override {
        Timetable found = slots_.timetable(pass);
        for (int index = 0; const Seat& seat : model_->seats) {
            const int job = model_->rows[seat.row].job;
            found.stretches.push_back(
                {index++, model_->needs[seat.need][0].team, seat.count, found.starts[job], found.ends[job]});
        }
        return found;
    }
    bool has_choices() const override { return false; }
    std::int64_t work() const override { return work_; }

private:
    using Block = std::array<std::uint64_t, kPools>;

    int book(const Block crew, unsigned start, int length) {
        for (;; start = (start / 8 * 8) + (8 * kBlocksAtOnce) - length + 1) {
            work_ += 3 + kPools;
            std::uint64_t fits = 0;
            for (int at = 0; at < kBlocksAtOnce; ++at) {
                const Block& block = free_[(start / 8) + at];
                std::uint64_t guards = kGuards;
                for (int pool = 0; pool < kPools; ++pool) guards &= block[pool] - crew[pool];
                // The product gathers the eight guards in its top byte.
                fits |= guards * 0x0002040810204081 >> 56 << (8 * at);
            }
            if (const std::uint64_t starts = runs_of(fits, length) >> (start % 8); starts != 0) {
                start += std::countr_zero(starts);
                break;
            }
        }
        Block* block = &free_[start / 8];
        for (std::uint64_t taken = ((1ULL << length) - 1) << (start % 8); taken != 0;) {
            for (int at = 0; at < 2; ++at, ++block, taken >>= 8) {
                for (int pool = 0; pool < kPools; ++pool)
                    (*block)[pool] -= crew[pool] & kBytesOfBits[taken & 0xFF];
            }
        }
        return static_cast<int>(start);
    }

    const Model* model_;
    Slots slots_;
    Block full_{};
    std::vector<Block> crews_, free_;  // by job, and by eight slots
    std::int64_t work_ = 0;
};

}  // namespace

std::unique_ptr<Placer> pool_placer(const Model& model) {
    if (!Slots::serves(model)) return nullptr;
    std::vector<int> pool_of(model.teams.size(), -1);
    int pools = 0;
    for (const Seat& seat : model.seats) {
        if (model.needs[seat.need].size() != 1) return nullptr;
        const int team = model.needs[seat.need][0].team;
        if (model.teams[team].size > kLargestPool) return nullptr;
        if (pool_of[team] < 0) pool_of[team] = pools++;
    }
    if (pools <= 4) return std::make_unique<PoolPlacer<4>>(model, pool_of);
    if (pools <= 16) return std::make_unique<PoolPlacer<16>>(model, pool_of);
    return nullptr;
}

}  // namespace pmsp::people
