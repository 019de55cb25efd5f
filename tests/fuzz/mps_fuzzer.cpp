#include "fuzz/fuzz.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace bough;
  const std::string_view bytes = test::as_text(data, size);
  test::fuzz_model(bytes, {});
  test::fuzz_model(bytes, {.rules = size % 2 == 0 ? MpsRules::classic_dense : MpsRules::classic_sparse});
  test::fuzz_model(
      bytes,
      {.mps = {.problem = size % 2 == 0 ? "B" : "", .objective = "FREE", .rhs = size % 3 == 0 ? "RHS2" : ""},
       .default_lower = -1.0,
       .default_upper = 1.0,
       .keep_free_rows = true});
  return 0;
}
