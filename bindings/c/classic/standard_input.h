// bindings/c/classic/standard_input.h: takes one part of standard input, and leaves the rest to the program.
//
// Programs for the classic routines keep their data, options and models in one stream, and read the data with
// scanf(). So this reads through stdio, and no further than it must.
#pragma once

#include <cstdio>
#include <string>
#include <string_view>

#include "boundary.h"

namespace bough::c {

inline constexpr const char* kStandardInputName = "standard input";

// The lines up to and including the first for which is_last(line) holds. Throws BOUGH_CANNOT_READ.
template <class IsLast>
std::string standard_input_until(IsLast is_last) {
  std::string text;
  std::size_t line_start = 0;
  for (int letter = std::getchar(); letter != EOF; letter = std::getchar()) {
    text += static_cast<char>(letter);
    if (letter != '\n') continue;
    if (is_last(std::string_view(text).substr(line_start))) break;
    line_start = text.size();
  }
  if (std::ferror(stdin) != 0) throw Failure(BOUGH_CANNOT_READ, "cannot read standard input");
  return text;
}

}  // namespace bough::c
