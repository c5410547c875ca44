#pragma once

#include <functional>

namespace pmsp {

// Whether this build can use more than one thread.
bool has_openmp();

// Runs task(index, worker) for each index below `count`, with worker < threads, and returns when all are
// done. A result must not depend on the worker. An exception from a task is thrown again here.
void parallel_for(int count, int threads, const std::function<void(int, int)>& task);

}  // namespace pmsp
