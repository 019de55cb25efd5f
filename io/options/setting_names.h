// io/options/setting_names.h: what an options file may name, in bough's spelling and in the classic one.
//
// Invariant: a Setting returned here has been checked, so applying it cannot fail.
#pragma once

#include <cstdint>
#include <string_view>

#include "bough/options_file.h"

namespace bough::settings {

// Whom a `begin NAME` block addresses. `list` and `outfile` mean different things to a solver and to a
// reader.
enum class Block : std::uint8_t { solver, reader, foreign };
[[nodiscard]] Block block_named(std::string_view routine);

// Whether the value is a path or a name, and so may hold blanks or be empty.
[[nodiscard]] bool takes_text(std::string_view name);

// Whether the name or the value is in the classic spelling.
[[nodiscard]] bool is_classic(std::string_view name, std::string_view value);

// Throws InputError, naming the nearest valid name, unless `name` can be set.
void require_known(std::string_view name);

// Throws InputError, naming the allowed values.
[[nodiscard]] Setting checked(std::string_view name, std::string_view value, Block block);

}  // namespace bough::settings
