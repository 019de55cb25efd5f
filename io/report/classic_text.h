// io/report/classic_text.h: the classic print levels' text: the parameters, the node table and the tables of
// a solved node. Columns, codes and precision are those that readers of the classic output know.
#pragma once

#include <string>

#include "bough/solve.h"

namespace bough::report {

[[nodiscard]] std::string parameter_listing(const Model& model, const Options& options);
[[nodiscard]] std::string node_heading();
[[nodiscard]] std::string node_line(const NodeRecord& node);
[[nodiscard]] std::string root_tables(const Model& model, RootState state, const NodeSolution& root);
// The tables of Result::details, titled by whether they show a solution or the root.
[[nodiscard]] std::string final_tables(const Model& model, const Result& result);

}  // namespace bough::report
