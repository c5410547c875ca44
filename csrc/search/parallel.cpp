#include "search/parallel.hpp"

#include <algorithm>
#include <exception>

#include "model/array.hpp"

#ifdef _OPENMP
#include <omp.h>
#ifndef _WIN32
#include <unistd.h>
#endif
#endif

namespace pmsp {

#ifdef _OPENMP

namespace {

// A forked child inherits OpenMP's thread pool without its threads, and would wait for them for ever.
bool pool_is_ours() {
#ifdef _WIN32
    return true;
#else
    static const auto owner = getpid();
    return owner == getpid();
#endif
}

void run_on_threads(int count, int threads, const std::function<void(int, int)>& task) {
    Meter* meter = Meter::active();
    std::exception_ptr failure;
#pragma omp parallel for schedule(guided) num_threads(threads)
    for (int index = 0; index < count; ++index) {
        const Meter::Scope scope(meter);
        try {
            task(index, omp_get_thread_num());
        } catch (...) {
#pragma omp critical
            failure = std::current_exception();
        }
    }
    if (failure) std::rethrow_exception(failure);
}

}  // namespace

bool has_openmp() { return true; }

#else

bool has_openmp() { return false; }

#endif

void parallel_for(int count, [[maybe_unused]] int threads, const std::function<void(int, int)>& task) {
#ifdef _OPENMP
    if (std::min(count, threads) > 1 && pool_is_ours()) {
        run_on_threads(count, std::min(count, threads), task);
        return;
    }
#endif
    for (int index = 0; index < count; ++index) task(index, 0);
}

}  // namespace pmsp
