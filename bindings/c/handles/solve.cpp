#include "boundary.h"
#include "handles/handles.h"

namespace bough::c {
namespace {

std::vector<bough_activity> c_activities(const std::vector<Activity>& activities) {
  std::vector<bough_activity> converted;
  converted.reserve(activities.size());
  for (const Activity& a : activities) {
    converted.push_back({a.value, a.lower, a.upper, c_state(a.state), a.multiplier, a.residual});
  }
  return converted;
}

bough_result c_result(const Result& result) {
  return {{static_cast<int>(result.status), static_cast<int>(result.root_state), or_nan(result.objective),
           or_nan(result.bound), or_nan(result.gap), result.nodes, result.iterations, result.seconds,
           result.threads},
          result.values,
          c_activities(result.details.columns),
          c_activities(result.details.rows)};
}

Callbacks library_callbacks(const bough_callbacks& given, std::stop_source& stop) {
  Callbacks callbacks;
  if (given.on_progress != nullptr) {
    callbacks.on_progress = [&given, &stop](const Progress& p) {
      const std::string found_by(p.found_by);
      const bough_progress progress{p.nodes,         p.open_nodes,  p.iterations, or_nan(p.objective),
                                    or_nan(p.bound), or_nan(p.gap), p.seconds,    found_by.c_str()};
      if (given.on_progress(&progress, given.data) != 0) stop.request_stop();
    };
  }
  if (given.on_node != nullptr) {
    callbacks.on_node = [&given, &stop](const NodeRecord& n) {
      const bough_node node{n.node,
                            n.parent,
                            n.depth,
                            static_cast<int>(n.status),
                            or_nan(n.objective),
                            n.column,
                            n.value_before,
                            n.lower,
                            n.upper,
                            n.value_after};
      if (given.on_node(&node, given.data) != 0) stop.request_stop();
    };
  }
  return callbacks;
}

template <class Element>
const Element* data_or_null(const std::vector<Element>& elements) {
  return elements.empty() ? nullptr : elements.data();
}

}  // namespace
}  // namespace bough::c

using namespace bough;
using namespace bough::c;

int bough_stop_create(bough_stop** stop, bough_error* error) {
  return guarded(error, [&] {
    require(stop, "stop");
    *stop = new bough_stop;
  });
}

void bough_stop_request(bough_stop* stop) {
  if (stop != nullptr) stop->source.request_stop();
}

void bough_stop_free(bough_stop* stop) { delete stop; }

int bough_solve(const bough_model* model, const bough_options* options, const bough_callbacks* callbacks,
                bough_result** result, bough_error* error) {
  return guarded(error, [&] {
    require(result, "result");
    *result = nullptr;
    require(model, "model");
    const bough_callbacks given = callbacks != nullptr ? *callbacks : bough_callbacks{};
    Options solving = options != nullptr ? options->solving : Options{};
    validate(solving, model->model);
    if (given.on_text == nullptr && solving.output_file.empty()) {
      solving.print_level = PrintLevel::none;
      solving.list_parameters = false;
    }
    Printout printout(solving.output_file, nullptr);
    Report report(model->model, solving, [&](std::string_view text) {
      printout.write(text);
      if (given.on_text != nullptr) given.on_text(std::string(text).c_str(), given.data);
    });

    // A callback's request must not reach other solves that share the caller's handle.
    std::stop_source stop;
    const std::stop_callback relay(given.stop != nullptr ? given.stop->source.get_token() : std::stop_token(),
                                   [&stop] { stop.request_stop(); });
    const Result outcome =
        solve(model->model, solving, report.callbacks(library_callbacks(given, stop)), stop.get_token());
    report.finish(outcome);
    *result = new bough_result(c_result(outcome));
    printout.close();
  });
}

void bough_result_free(bough_result* result) { delete result; }

const bough_summary* bough_result_summary(const bough_result* result) {
  return result == nullptr ? nullptr : &result->summary;
}

const double* bough_result_values(const bough_result* result) {
  return result == nullptr ? nullptr : data_or_null(result->values);
}

const bough_activity* bough_result_columns(const bough_result* result) {
  return result == nullptr ? nullptr : data_or_null(result->columns);
}

const bough_activity* bough_result_rows(const bough_result* result) {
  return result == nullptr ? nullptr : data_or_null(result->rows);
}
