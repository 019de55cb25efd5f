#include "bough/options_file.h"
#include "fuzz/fuzz.h"

namespace {

using namespace bough;

void fuzz_priorities(std::string_view bytes) {
  Model model;
  for (const char* name : {"x", "y", ""}) model.columns.push_back({.name = name});
  try {
    test::require(parse_priorities(bytes, "fuzz", model).size() == model.columns.size(),
                  "each column has a priority");
  } catch (const FileError&) {
    return;
  }
}

void fuzz_settings(std::string_view bytes) {
  std::vector<Setting> settings;
  try {
    settings = parse_settings(bytes);
  } catch (const FileError&) {
    return;
  }
  const std::string text = format_options(apply_settings(settings), "default", apply_read_settings(settings));
  settings = parse_settings(text);
  test::require(format_options(apply_settings(settings), "default", apply_read_settings(settings)) == text,
                "the options read back as they were");
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  fuzz_settings(bough::test::as_text(data, size));
  fuzz_priorities(bough::test::as_text(data, size));
  return 0;
}
