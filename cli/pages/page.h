// cli/pages/page.h: a report as one HTML file that needs no other and no network.
//
// Invariant: names reach a page only inside its JSON, and its scripts show them only as text nodes.
#pragma once

#include <cstdint>
#include <string>

#include "plain_text.h"

namespace bough::cli {

enum class PageKind : std::uint8_t { comparison, solve };  // drawn by the script of that name

[[nodiscard]] std::string page_html(PageKind kind, const JsonObject& data);

}  // namespace bough::cli
