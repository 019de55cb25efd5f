#include "input/diagnostics.h"

#include <array>
#include <cstdlib>
#include <functional>
#include <utility>

namespace bough::io {
namespace {

constexpr std::size_t kQuotedLength = 80;
constexpr std::size_t kContext = 80;  // bytes of the line shown before and after the start of the field

bool continues_character(char c) { return (static_cast<unsigned char>(c) & 0xc0U) == 0x80; }

// The size of the well-formed UTF-8 character that opens `text`, or 0.
std::size_t character_size(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text.front());
  if (lead < 0x80) return 1;
  const std::size_t size = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
  if (lead < 0xc2 || lead > 0xf4 || text.size() < size) return 0;
  if (!std::all_of(text.begin() + 1, text.begin() + size, continues_character)) return 0;
  const auto second = static_cast<unsigned char>(text[1]);
  const bool overlong = (lead == 0xe0 && second < 0xa0) || (lead == 0xf0 && second < 0x90);
  const bool out_of_range = (lead == 0xed && second >= 0xa0) || (lead == 0xf4 && second >= 0x90);
  return overlong || out_of_range ? 0 : size;
}

// UTF-8 that is safe to print: other bytes are taken as Latin-1, and control characters become '?'.
std::string printable(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const std::size_t size = character_size(text);
    const auto byte = static_cast<unsigned char>(text.front());
    const bool control = byte < ' ' || byte == 0x7f || (size == 0 && byte < 0xa0) ||
                         (size == 2 && byte == 0xc2 && static_cast<unsigned char>(text[1]) < 0xa0);
    if (control) {
      result += byte == '\t' ? ' ' : '?';
    } else if (size > 0) {
      result += text.substr(0, size);
    } else {
      result += static_cast<char>(0xc0U | byte >> 6U);
      result += static_cast<char>(0x80U | (byte & 0x3fU));
    }
    text.remove_prefix(std::max<std::size_t>(size, 1));
  }
  return result;
}

std::size_t width(std::string_view text) {
  const std::string shown = printable(text);
  return shown.size() - std::count_if(shown.begin(), shown.end(), continues_character);
}

std::string excerpt(const Place& place) {
  const std::string_view line = place.line.text;
  if (trim(line).empty()) return {};
  const std::less_equal<> not_after;
  const bool pointed = not_after(line.data(), place.field.data()) &&
                       not_after(place.field.data() + place.field.size(), line.data() + line.size());
  const std::size_t column = pointed ? place.field.data() - line.data() : 0;
  const std::size_t begin = column > kContext ? column - kContext : 0;
  const std::size_t end = std::min(line.size(), column + kContext);
  const std::string_view lead = begin > 0 ? "  ..." : "  ";
  std::string text =
      fmt::format("\n{}{}{}", lead, printable(slice(line, begin, end)), end < line.size() ? "..." : "");
  if (pointed) {
    text += '\n' + std::string(lead.size() + width(slice(line, begin, column)), ' ');
    text += std::string(std::max<std::size_t>(1, width(place.field.substr(0, kContext))), '^');
  }
  return text;
}

}  // namespace

std::string_view lookalike_hint(std::string_view text) {
  if (text.find("\x1b[") != std::string_view::npos)
    return " (the line holds a terminal's colour codes; remove them)";
  if (std::all_of(text.begin(), text.end(), is_ascii)) return {};
  constexpr std::string_view kSpace = " (the line holds a no-break space; use a plain one)";
  constexpr std::array<std::pair<std::string_view, std::string_view>, 9> kHints{{
      {"\xc2\xa0", kSpace},
      {"\xe2\x80\xaf", kSpace},
      {"\xe2\x80\x8b", " (the line holds a zero-width space; remove it)"},
      {"\xef\xbb\xbf", " (the line holds a stray byte order mark; remove it)"},
      {"\xe2\x88\x92", " (the line holds a Unicode minus sign; use '-')"},
      {"\xe2\x80\x93", " (the line holds a dash; use '-')"},
      {"\xe2\x80\x99", " (the line holds curly quotes; use plain ones)"},
      {"\xe2\x89\xa4", " (the line holds a Unicode comparison; use '<=')"},
      {"\xe2\x89\xa5", " (the line holds a Unicode comparison; use '>=')"},
  }};
  for (const auto& [bytes, hint] : kHints) {
    if (text.find(bytes) != std::string_view::npos) return hint;
  }
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '\xa0' && (at == 0 || is_ascii(text[at - 1]))) return kSpace;  // in Latin-1
  }
  return {};
}

std::string quote(std::string_view text) {
  return fmt::format("'{}{}'", printable(text.substr(0, kQuotedLength)),
                     text.size() > kQuotedLength ? "..." : "");
}

NearestName::NearestName(std::string_view name)
    : name_(name), distance_(2 + static_cast<int>(std::min<std::size_t>(name.size() / 3, 4))) {}

void NearestName::offer(std::string_view candidate) {
  const auto rows = static_cast<std::int64_t>(name_.size());
  const auto columns = static_cast<std::int64_t>(candidate.size());
  if (columns == 0 || std::abs(rows - columns) >= distance_ || rows * columns > effort_) return;
  table_.resize(3 * (columns + 1));
  const auto cell = [&](std::int64_t i, std::int64_t j) -> int& { return table_[i % 3 * (columns + 1) + j]; };
  for (int j = 0; j <= columns; ++j) cell(0, j) = j;
  for (int i = 1; i <= rows; ++i) {
    effort_ -= columns;
    int least = cell(i, 0) = i;
    for (int j = 1; j <= columns; ++j) {
      const int change = to_lower(name_[i - 1]) == to_lower(candidate[j - 1]) ? 0 : 1;
      int edits = std::min({cell(i - 1, j) + 1, cell(i, j - 1) + 1, cell(i - 1, j - 1) + change});
      if (i > 1 && j > 1 && name_[i - 1] == candidate[j - 2] && name_[i - 2] == candidate[j - 1]) {
        edits = std::min(edits, cell(i - 2, j - 2) + 1);
      }
      cell(i, j) = edits;
      least = std::min(least, edits);
    }
    if (least >= distance_) return;
  }
  if (cell(rows, columns) < distance_) {
    distance_ = cell(rows, columns);
    nearest_ = candidate;
  }
}

std::string NearestName::suggestion() const {
  return nearest_.empty() ? "" : fmt::format("; did you mean {}?", quote(nearest_));
}

Diagnostics::Diagnostics(std::string file, WarningHandler on_warning)
    : file_(std::move(file)), on_warning_(std::move(on_warning)) {}

void Diagnostics::fail(FileFault fault, const Place& place, const std::string& message) const {
  throw FileError(fault, file_, place.line.number,
                  fmt::format("{}{}{}", message, lookalike_hint(place.line.text), excerpt(place)));
}

void Diagnostics::fail_limit(const Place& place, std::string_view what, std::int64_t limit,
                             std::string_view flag) const {
  fail(FileFault::limit, place, fmt::format("more than {} {}; raise the limit with --{}", limit, what, flag));
}

void Diagnostics::fail_number(const Place& place) const {
  const std::string_view field = place.field;
  std::string_view hint;
  if (field.find(',') != std::string_view::npos && std::any_of(field.begin(), field.end(), is_digit)) {
    hint = "; write a decimal point and no thousands separators, not a comma";
  } else if (opens_with(field, "nan") || opens_with(slice(field, 1), "nan")) {
    hint = "; NaN has no meaning here";
  }
  fail(FileFault::number, place, fmt::format("expected a number, found {}{}", quote(field), hint));
}

void Diagnostics::finish() const {
  for (const Tally& tally : tallies_) {
    if (tally.count > kShownPerKind && on_warning_) {
      show(0, fmt::format("{} more about {}", tally.count - kShownPerKind, tally.kind));
    }
  }
}

std::int64_t Diagnostics::count(std::string_view kind) {
  for (Tally& tally : tallies_) {
    if (tally.kind == kind) return ++tally.count;
  }
  tallies_.push_back({kind, 1});
  return 1;
}

void Diagnostics::show(std::int64_t line, const std::string& message) const {
  on_warning_(fmt::format("{}{}: warning: {}", file_, line > 0 ? fmt::format(":{}", line) : "", message));
}

}  // namespace bough::io
