#include "search/auto/strategy.hpp"

namespace pmsp {

SearchContext::SearchContext(Run& run, Budget& budget)
    : run(&run),
      budget(&budget),
      neighbourhood(run.problem(), run.scales()),
      cost_model(run.problem(), run.scales()) {
    if (GramTable::build_work(run.problem()) <= std::max(2e6, budget.until(0.1)))
        gram = std::make_unique<GramTable>(run.problem());
}

bool SearchContext::limits_are_tight() const {
    const Problem& problem = run->problem();
    if (!problem.has_limits()) return false;
    const Shape shape = problem.shape();
    Array<double> load(problem.cells());
    problem.fill_load(run->best(), load.data());
    for (int resource = 0; resource < shape.resources; ++resource) {
        double sum = 0;
        double room = kInfinity;
        for (int cell = resource; cell < shape.cells(); cell += shape.resources) {
            sum += load[cell];
            room = std::min(room, problem.limit()[cell] - load[cell]);
        }
        double squares = 0;
        for (int cell = resource; cell < shape.cells(); cell += shape.resources)
            squares += std::pow(load[cell] - (sum / shape.periods), 2);
        if (room < std::sqrt(squares / shape.periods)) return true;
    }
    return false;
}

}  // namespace pmsp
