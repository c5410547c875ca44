#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <optional>
#include <thread>
#include <utility>

#include "model/problem.hpp"

namespace pmsp {

// What the caller is told: the share of the run that is done, the time taken, and the best score so far.
struct Progress {
    double done = 0;
    double seconds = 0;
    Score best;
};

// Receives progress about 20 times a second, on the thread that began the search. True stops the search.
using Report = std::function<bool(const Progress&)>;

// A search's time limit, its progress reports, and the caller's request to stop.
class Control {
public:
    // Starts the clock. There may be no time limit, and `report` may be empty.
    Control(std::optional<double> seconds, Report report) : seconds_(seconds), report_(std::move(report)) {}

    // The time limit and the time used, in seconds, and whether the caller has asked to stop.
    std::optional<double> seconds() const { return seconds_; }
    double elapsed() const { return std::chrono::duration<double>(Clock::now() - began_).count(); }
    bool interrupted() const { return interrupted_; }

    // Sets what the next report says; `done` never falls. Only the thread that made this object may call it.
    void publish(double done, Score best) {
        progress_ = {.done = std::max(done, progress_.done), .seconds = 0, .best = best};
    }
    // Reports now. Only the thread that made this object may call it.
    void report() {
        progress_.seconds = elapsed();
        next_report_ = progress_.seconds + kReportInterval;
        if (report_ && report_(progress_)) interrupted_ = true;
    }

    // Whether time is up or the caller asked to stop. Any thread may ask; the first also reports.
    bool halted() {
        const double now = elapsed();
        if (std::this_thread::get_id() == owner_ && now >= next_report_ && !interrupted_) report();
        return interrupted_ || (seconds_ && now >= *seconds_);
    }

private:
    using Clock = std::chrono::steady_clock;
    static constexpr double kReportInterval = 0.05;

    std::optional<double> seconds_;
    Report report_;
    Clock::time_point began_ = Clock::now();
    std::thread::id owner_ = std::this_thread::get_id();
    std::atomic<bool> interrupted_ = false;
    double next_report_ = 0;
    Progress progress_;
};

}  // namespace pmsp
