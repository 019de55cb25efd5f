// tests/io/formats/reading.h: reads a model from text, and keeps what the reader said.
#pragma once

#include <doctest/doctest.h>

#include <string>
#include <vector>

#include "bough/model_file.h"
#include "io/formats/same_model.h"
#include "support/text.h"

namespace bough::test {

struct Reading {
  explicit Reading(const std::string& text, ReadOptions options = {}) {
    options.on_warning = [this](const std::string& warning) { warnings += warning + '\n'; };
    model = parse_model(text, "m", options, &summary);
  }
  Model model;
  ReadSummary summary;
  std::string warnings;
};

// The two texts give the same model.
inline void check_same(const std::string& text, const std::string& plain, const ReadOptions& options = {}) {
  const Model model = parse_model(text, "m", options);
  CHECK_MESSAGE(same_model(model, parse_model(plain)), text, "\nwas read as\n",
                format_model(model, {.format = ModelFormat::lp}));
}

inline void check_refused(const std::string& text, FileFault fault, int line, std::string_view says,
                          const ReadOptions& options = {}) {
  INFO(text);
  try {
    static_cast<void>(parse_model(text, "m", options));
    FAIL_CHECK("the text was accepted");
  } catch (const FileError& error) {
    const std::string message = error.what();
    INFO(message);
    CHECK(error.fault() == fault);
    CHECK(error.line() == line);
    CHECK(has(message, says));
  }
}

}  // namespace bough::test
