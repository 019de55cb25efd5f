// io/options/small_text.h: a file small enough to hold whole, decoded and cut into lines.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace bough::settings {

struct SmallText {
  std::string name{};                // what messages call it
  std::vector<std::string> lines{};  // without their line ends
};

// "-" is standard input. Both throw FileError.
[[nodiscard]] SmallText read_small_text(const std::string& path);
[[nodiscard]] SmallText parse_small_text(std::string_view bytes, const std::string& name);

}  // namespace bough::settings
