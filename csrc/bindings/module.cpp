#include "bindings/bindings.hpp"
#include "kernels/dispatch.hpp"
#include "search/parallel.hpp"

PYBIND11_MODULE(_core, module) {
    module.attr("OPENMP") = pmsp::has_openmp();
    module.def("vector_path", [] { return pmsp::kernels().name; });
    pmsp::bind_problem(module);
    pmsp::bind_search(module);
    pmsp::bind_probes(module);
    pmsp::bind_exact(module);
    pmsp::bind_visits(module);
    pmsp::bind_people(module);
    pmsp::bind_backlog(module);
}
