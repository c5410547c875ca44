#pragma once

#include <functional>

namespace pmsp {

bool has_openmp();

// Runs task(index, worker) for each index, with worker < threads. A result must not depend on the worker.
void parallel_for(int count, int threads, const std::function<void(int, int)>& task);

}  // namespace pmsp
