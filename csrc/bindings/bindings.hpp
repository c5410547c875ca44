#pragma once

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <exception>

#include "model/problem.hpp"
#include "search/control.hpp"

namespace pmsp {

// A NumPy array, converted on the way in to a contiguous one of this type.
template <class T>
using Numbers = pybind11::array_t<T, pybind11::array::c_style | pybind11::array::forcecast>;
using Floats = Numbers<double>;
using Ints = Numbers<std::int32_t>;

// A flat view of the array, valid while the array lives.
template <class T>
std::span<const T> span_of(const Numbers<T>& array) {
    return {array.data(), static_cast<std::size_t>(array.size())};
}

// The array as a plan. Throws std::invalid_argument unless each machine has an option of its pattern.
Options plan_of(const Problem& problem, const Numbers<std::int32_t>& options);
// The plan as an array.
Numbers<std::int32_t> options_of(std::span<const Option> plan);

// Lets a search that runs without the GIL call back into Python. Ctrl-C stops the search, and any other
// exception stops it and is raised afterwards.
class Reporter {
public:
    explicit Reporter(pybind11::function report) : report_(std::move(report)) {}

    // A Report that calls report(done, seconds, objective, feasible). The reporter must outlive it.
    Report callback();
    // Throws what the callback raised, if anything. Call it with the GIL held.
    void raise_failure() const {
        if (failure_) std::rethrow_exception(failure_);
    }

private:
    pybind11::function report_;
    std::exception_ptr failure_;
};

// Each adds one topic's classes and functions to the module.
void bind_problem(pybind11::module_& module);
void bind_search(pybind11::module_& module);
void bind_probes(pybind11::module_& module);
void bind_exact(pybind11::module_& module);
void bind_visits(pybind11::module_& module);
void bind_people(pybind11::module_& module);
void bind_backlog(pybind11::module_& module);

}  // namespace pmsp
