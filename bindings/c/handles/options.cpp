#include <fmt/core.h>

#include <cstring>

#include "bough/options_file.h"
#include "boundary.h"
#include "handles/handles.h"

namespace bough::c {
namespace {

void apply_to_handle(const std::vector<Setting>& settings, bough_options& options) {
  bough_options changed{options.preset, apply_settings(settings, options.solving),
                        apply_read_settings(settings, options.reading)};
  for (const Setting& setting : settings) {
    if (setting.name == "preset") changed.preset = setting.value;
    if (setting.name == "objective_form" || setting.name == "hessian_rows") {
      throw Failure(BOUGH_BAD_OPTION,
                    setting.name + " is for bough_classic_solve(); here the model gives the objective",
                    setting.line);
    }
  }
  options = std::move(changed);
}

std::vector<double> copy_of(int count, const double* values, std::string_view name) {
  if (count < 0) refuse(BOUGH_BAD_ARGUMENT, "count", count, "at least 0");
  if (count > 0) require(values, name);
  return {values, values + count};
}

}  // namespace
}  // namespace bough::c

using namespace bough;
using namespace bough::c;

int bough_options_create(const char* preset, bough_options** options, bough_error* error) {
  const auto create = [&] {
    require(options, "options");
    const std::string name = preset == nullptr ? "default" : preset;
    *options = new bough_options{name, preset_options(name)};
  };
  return guarded(error, create, BOUGH_BAD_OPTION);
}

void bough_options_free(bough_options* options) { delete options; }

int bough_options_set(bough_options* options, const char* name, const char* value, bough_error* error) {
  const auto set = [&] {
    require(options, "options");
    require(name, "name");
    require(value, "value");
    apply_to_handle({make_setting(name, value)}, *options);
  };
  return guarded(error, set, BOUGH_BAD_OPTION);
}

int bough_options_get(const bough_options* options, const char* name, char* value, size_t size,
                      bough_error* error) {
  const auto get = [&] {
    require(options, "options");
    require(name, "name");
    require(value, "value");
    const std::string text = get_option(options->solving, name);
    if (size <= text.size())
      refuse(BOUGH_BAD_ARGUMENT, "size", size, fmt::format("at least {}", text.size() + 1));
    std::memcpy(value, text.c_str(), text.size() + 1);
  };
  return guarded(error, get, BOUGH_BAD_OPTION);
}

int bough_options_read(bough_options* options, const char* path, bough_error* error) {
  const auto read = [&] {
    require(options, "options");
    require(path, "path");
    apply_to_handle(read_settings(path), *options);
  };
  return guarded(error, read, BOUGH_BAD_OPTION);
}

int bough_options_write(const bough_options* options, const char* path, bough_error* error) {
  return guarded(error, [&] {
    require(options, "options");
    require(path, "path");
    write_options(path, options->solving, options->preset, options->reading);
  });
}

int bough_options_set_priorities(bough_options* options, int count, const double* priorities,
                                 bough_error* error) {
  return guarded(error, [&] {
    require(options, "options");
    options->solving.priorities = copy_of(count, priorities, "priorities");
  });
}

int bough_options_set_initial_point(bough_options* options, int count, const double* point,
                                    bough_error* error) {
  return guarded(error, [&] {
    require(options, "options");
    options->solving.initial_point = copy_of(count, point, "point");
  });
}
