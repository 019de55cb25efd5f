// search/outside_point.h: solutions that the caller passes in while the search runs.
#pragma once

#include "search/control.h"
#include "search/incumbent.h"

namespace bough::engine {

// Extends values for the model's columns to those of the outermost problem.
void fill_added_columns(const Problem& problem, std::vector<double>& point);

// Asks Callbacks::poll_solution, and offers what it gives. The problem is the outermost one.
void take_outside_point(Control& control, const Problem& problem, int model_columns, Incumbent& incumbent);

}  // namespace bough::engine
