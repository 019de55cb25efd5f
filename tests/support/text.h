// tests/support/text.h: looking into what a program printed.
#pragma once

#include <sstream>
#include <string>
#include <string_view>
#include <vector>

// Checks that `text` holds `part`, and shows both if not.
#define CHECK_HAS(text, part)                                                      \
  do {                                                                             \
    const std::string& checked_text(text);                                         \
    const std::string& checked_part(part);                                         \
    CHECK_MESSAGE(bough::test::has(checked_text, checked_part), "[", checked_part, \
                  "] is not in: ", checked_text);                                  \
  } while (false)

namespace bough::test {

inline bool has(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

inline std::vector<std::string> lines_of(const std::string& text) {
  std::vector<std::string> lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  return lines;
}

// With one blank for each run of blanks, and none at the start of a line, so that a test ignores alignment.
inline std::string squeezed(std::string_view text) {
  std::string result;
  for (const char letter : text) {
    if (letter != ' ' || (!result.empty() && result.back() != ' ' && result.back() != '\n')) result += letter;
  }
  return result;
}

}  // namespace bough::test
