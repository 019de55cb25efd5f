#include <doctest/doctest.h>

#include "support/process.h"
#include "support/text.h"

namespace bough::test {
namespace {

TEST_CASE("the README's C++ example runs, and prints what a text block after it shows") {
  const Outcome outcome =
      Process({"/bin/sh", "-c", R"(cd "$1" && exec "$2")", "sh", source_path(""), BOUGH_README_EXAMPLE})
          .wait();
  REQUIRE_MESSAGE(outcome.code == 0, outcome.err);
  CHECK_FALSE(outcome.out.empty());

  const std::string readme = read_text(source_path("README.md"));
  const std::size_t end = readme.find("```\n", readme.find("```cpp\n") + 1);
  const std::string after = readme.substr(readme.find_first_not_of('\n', end + 3));
  if (after.starts_with("```text\n")) CHECK(after.starts_with("```text\n" + outcome.out + "```"));
}

TEST_CASE("the manual explains every error code of the C interface") {
  const std::string pages =
      read_text(source_path("docs/migrating.md")) + read_text(source_path("docs/c-api.md"));
  const std::string header = read_text(source_path("bindings/c/include/bough/c_common.h"));
  int codes = 0;
  for (const std::string& line : lines_of(header.substr(0, header.find("} bough_code;")))) {
    if (!line.starts_with("  BOUGH_")) continue;
    const std::string code = line.substr(2, line.find(" =") - 2);
    CHECK_MESSAGE(has(pages, '`' + code + '`'), code);
    ++codes;
  }
  CHECK(codes > 60);
}

}  // namespace
}  // namespace bough::test
