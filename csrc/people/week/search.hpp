#pragma once

#include "people/run.hpp"
#include "people/week/terms.hpp"

namespace pmsp::people {

// Gives jobs their days, times and people, by the terms of `Change`. An iteration is one change that is
// tried. However soon it is halted, no job that it leaves out has room as the others stand.
Outcome search_week(const Model& model, const Terms& terms, const Request& request, Control& control);

}  // namespace pmsp::people
