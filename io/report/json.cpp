#include <fmt/core.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "bough/report.h"

namespace bough {
namespace {

using Json = nlohmann::ordered_json;

// JSON has no infinity. Adding zero turns -0 into 0.
Json json_number(const std::optional<double>& value) {
  return value && std::isfinite(*value) ? Json(*value + 0.0) : Json();
}

std::string number_text(const std::optional<double>& value) {
  return value && std::isfinite(*value) ? fmt::format("{}", *value + 0.0) : "null";
}

}  // namespace

std::string to_json(const Result& result, const Model& model) {
  Json object;
  object["status"] = to_string(result.status);
  object["objective"] = json_number(result.objective);
  object["bound"] = json_number(result.bound);
  object["gap"] = json_number(result.gap);
  object["nodes"] = result.nodes;
  object["iterations"] = result.iterations;
  object["work"] = result.work;
  object["seconds"] = result.seconds;
  object["threads"] = result.threads;
  object["root_state"] = to_string(result.root_state);
  object["model"] = model.name;
  object["sense"] = model.sense == Sense::maximize ? "maximize" : "minimize";
  object["rows"] = model.rows.size();
  object["columns"] = model.columns.size();
  object["version"] = version();
  return object.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n';
}

// Formatted directly: this runs at every node, and holds no text that needs escaping.
std::string to_json(const NodeRecord& node) {
  const auto of_branch = [&node](double value) { return node.column < 0 ? "null" : number_text(value); };
  return fmt::format(R"({{"node":{},"parent":{},"depth":{},"variable":{},"status":"{}","objective":{},)"
                     R"("value_before":{},"lower":{},"upper":{},"value_after":{}}})"
                     "\n",
                     node.node, node.parent, node.depth, node.column + 1, to_string(node.status),
                     number_text(node.objective), of_branch(node.value_before), of_branch(node.lower),
                     of_branch(node.upper), of_branch(node.value_after));
}

}  // namespace bough
