#include "options/small_text.h"

#include <utility>

#include "input/line_reader.h"

namespace bough::settings {
namespace {

SmallText text_of(std::unique_ptr<io::ByteSource> source, std::string name) {
  const io::Diagnostics diagnostics(name, {});
  io::LineReader reader(std::move(source), ReadLimits{}, diagnostics);
  SmallText text{std::move(name)};
  for (io::Line line; reader.next(line);) text.lines.emplace_back(line.text);
  return text;
}

}  // namespace

SmallText read_small_text(const std::string& path) {
  return text_of(io::open_file(path), io::display_name(path));
}

SmallText parse_small_text(std::string_view bytes, const std::string& name) {
  return text_of(io::open_memory(bytes), name);
}

}  // namespace bough::settings
