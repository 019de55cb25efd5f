// bindings/c/classic/structures.h: the two classic options structures, checked and translated.
//
// A structure's seal shows that it was initialised. Options that have no member are kept as the text of an
// options file, so that a structure holds no pointer but those to its results.
#pragma once

#include <cstring>
#include <string>

#include "bough/c_classic.h"
#include "bough/options.h"

namespace bough::c {

inline constexpr double kClassicInfinity = 1e20;
inline constexpr std::size_t kLongestName = BOUGH_NAME_SIZE - 1;

// Throws Failure, naming the member, unless the structure is valid for a problem with this many columns.
void check(const bough_classic_options& options, long columns);
void check(const bough_classic_reader_options& options);

// Without priorities or a starting point.
[[nodiscard]] Options library_options(const bough_classic_options& options);

// Makes each of the four result arrays hold `size` elements, unless it is the caller's.
void provide_results(bough_classic_options& options, std::size_t size);

// The text in an array that may lack its closing zero.
template <std::size_t Size>
std::string text_in(const char (&array)[Size]) {
  return {array, strnlen(array, Size)};
}

// Copies `text` and a zero into `size` characters, or throws BOUGH_BAD_OPTION.
void copy_text(const std::string& text, char* array, std::size_t size, std::string_view name);

}  // namespace bough::c
