#include "fuzz/fuzz.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  // The comment makes every input an LP file.
  bough::test::fuzz_model(std::string("\\\n").append(bough::test::as_text(data, size)), {});
  return 0;
}
