// tests/fuzz/fuzz.h: what the fuzzers share. A parser may throw FileError and nothing else, and what it
// accepts must be valid and survive being written and read again.
#pragma once

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string_view>

#include "bough/model_file.h"
#include "io/formats/same_model.h"

namespace bough::test {

inline std::string_view as_text(const std::uint8_t* data, std::size_t size) {
  return {reinterpret_cast<const char*>(data), size};
}

inline void require(bool holds, const char* claim) {
  if (holds) return;
  std::fprintf(stderr, "not so: %s\n", claim);
  std::abort();
}

// Low enough for the fuzzer to reach them.
inline constexpr ReadLimits kSmallLimits{1 << 20, 2000, 300, 100, 100, 500};

inline void ignore_warning(const std::string& /*warning*/) {}

inline void check_round_trip(const Model& model, ModelFormat format) {
  bool rows_were_split = false;
  std::string text;
  try {
    text = format_model(model, {format, [&](const std::string& warning) {
                                  rows_were_split |= warning.find("as two") != std::string::npos;
                                }});
  } catch (const InputError& error) {
    return require(std::string_view(error.what()).find("quadratic coefficient") != std::string_view::npos,
                   error.what());
  }
  const Model again = parse_model(text);
  require(rows_were_split || same_model(model, again), "the model reads back as it was");
}

inline void fuzz_model(std::string_view bytes, ReadOptions options) {
  options.limits = kSmallLimits;
  options.on_warning = ignore_warning;
  Model model;
  try {
    model = parse_model(bytes, "fuzz", options);
  } catch (const FileError&) {
    return;
  }
  validate(model);
  check_round_trip(model, ModelFormat::mps);
  check_round_trip(model, ModelFormat::lp);
}

}  // namespace bough::test
