#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <new>
#include <vector>

namespace pmsp {

// Counts the bytes that every Array allocates and frees while this meter is active on its thread.
class Meter {
public:
    // Makes `meter` the calling thread's active meter until the scope ends. Null turns counting off.
    class Scope {
    public:
        explicit Scope(Meter* meter) : outer_(active()) { active() = meter; }
        ~Scope() { active() = outer_; }
        Scope(const Scope&) = delete;
        Scope& operator=(const Scope&) = delete;

    private:
        Meter* outer_;
    };

    // The calling thread's active meter, or null.
    static Meter*& active() {
        static thread_local Meter* meter = nullptr;
        return meter;
    }

    // Adds `change` bytes to the active meter, if there is one. Safe from any thread.
    static void record(std::int64_t change) {
        Meter* meter = active();
        if (meter == nullptr) return;
        const std::int64_t now = meter->held_ += change;
        std::int64_t peak = meter->peak_;
        while (now > peak && !meter->peak_.compare_exchange_weak(peak, now)) {
        }
    }

    // The bytes held now, and the most that were held at once.
    std::int64_t held() const { return held_; }
    std::int64_t peak() const { return peak_; }

private:
    std::atomic<std::int64_t> held_ = 0;
    std::atomic<std::int64_t> peak_ = 0;
};

// Allocates whole, aligned cache lines and reports them to the Meter. Two arrays never share a line.
template <class T>
struct LineAllocator {
    using value_type = T;
    static constexpr std::size_t kLine = 64;

    LineAllocator() = default;
    template <class U>
    explicit LineAllocator(const LineAllocator<U>& /*other*/) {}

    static std::size_t bytes(std::size_t count) { return ((count * sizeof(T)) + kLine - 1) / kLine * kLine; }

    T* allocate(std::size_t count) {
        void* memory = ::operator new(bytes(count), std::align_val_t{kLine});
        Meter::record(static_cast<std::int64_t>(bytes(count)));
        return static_cast<T*>(memory);
    }
    void deallocate(T* memory, std::size_t count) {
        Meter::record(-static_cast<std::int64_t>(bytes(count)));
        ::operator delete(static_cast<void*>(memory), std::align_val_t{kLine});
    }
    bool operator==(const LineAllocator&) const = default;
};

// The engine's vector: aligned for vector loops, and counted by the Meter.
template <class T>
using Array = std::vector<T, LineAllocator<T>>;

// The least multiple of `multiple` that is at least `value`. Neither may be negative.
constexpr int round_up(int value, int multiple) { return (value + multiple - 1) / multiple * multiple; }

// The size of a range, as an int.
template <class Range>
int count_of(const Range& range) {
    return static_cast<int>(range.size());
}

}  // namespace pmsp
