#include "input/line_reader.h"

#include <algorithm>
#include <cstring>
#include <utility>
#include <vector>

namespace bough::io {
namespace {

constexpr std::size_t kChunk = std::size_t{1} << 16U;
constexpr std::string_view kByteOrderMark = "\xef\xbb\xbf";

// Turns CR LF and a lone CR into LF, in place, and returns the new size. CR CR LF, which a text-mode transfer
// makes of CR LF, counts as two line ends.
std::size_t unify_line_ends(std::span<char> text, bool& after_return) {
  std::size_t size = 0;
  for (std::string_view rest(text.data(), text.size()); !rest.empty();) {
    if (after_return && rest.front() == '\n') rest.remove_prefix(1);
    const std::size_t length = std::min(rest.find('\r'), rest.size());
    if (rest.data() != text.data() + size) std::memmove(text.data() + size, rest.data(), length);
    size += length;
    after_return = length < rest.size();
    if (after_return) text[size++] = '\n';
    rest.remove_prefix(length + (after_return ? 1 : 0));
  }
  return size;
}

}  // namespace

LineReader::LineReader(std::unique_ptr<ByteSource> source, const ReadLimits& limits,
                       const Diagnostics& diagnostics, std::function<bool()> should_stop)
    : should_stop_(std::move(should_stop)), limits_(limits), diagnostics_(&diagnostics) {
  try {
    source_ = as_text(std::move(source));
  } catch (const SourceError& error) {
    diagnostics.fail(error.fault(), {}, error.what());
  }
  if (source_->size() > limits.max_file_size) {
    diagnostics.fail_limit({}, "bytes in the file", limits.max_file_size, "max-file-size");
  }
}

bool LineReader::next(Line& line) {
  while (!next_buffered(line)) {
    if (static_cast<std::int64_t>(end_ - begin_) > limits_.max_line_length) fail_line_length();
    if (met_zero_) {
      diagnostics_->fail(FileFault::encoding, at_line(number_ + 1),
                         "a zero byte: this is not a text file, or it is damaged");
    }
    if (!ended_) {
      refill();
      continue;
    }
    if (begin_ == end_) return false;
    cut_line(end_, line);
    begin_ = scanned_ = end_;
    unended_line_ = number_;
    break;
  }
  return true;
}

bool LineReader::next_buffered(Line& line) {
  if (scanned_ == end_) return false;
  const void* found = std::memchr(&buffer_[scanned_], '\n', end_ - scanned_);
  if (found == nullptr) {
    scanned_ = end_;
    return false;
  }
  const std::size_t end = static_cast<const char*>(found) - buffer_.get();
  cut_line(end, line);
  begin_ = scanned_ = end + 1;
  return true;
}

void LineReader::put_back(const Line& line) {
  begin_ = scanned_ = line.text.data() - buffer_.get();
  --number_;
}

void LineReader::verify_rest() {
  if (!source_->has_checksum()) return;
  std::vector<char> discarded(kChunk);
  while (!ended_) read_some(discarded);
}

double LineReader::size_ratio() const {
  const std::int64_t used = bytes_read_ - static_cast<std::int64_t>(end_ - begin_);
  return std::max(
      1.0, static_cast<double>(source_->size()) / static_cast<double>(std::max<std::int64_t>(used, 1)));
}

void LineReader::refill() {
  if (capacity_ - end_ < kChunk) {
    const std::size_t kept = end_ - begin_;
    const std::size_t needed = 2 * std::max(kept, kChunk);
    if (needed > capacity_ || buffer_.use_count() > 1) {
      std::shared_ptr<char[]> fresh(new char[needed]);
      if (kept > 0) std::memcpy(fresh.get(), &buffer_[begin_], kept);
      buffer_ = std::move(fresh);
      capacity_ = needed;
    } else {
      std::memmove(buffer_.get(), buffer_.get() + begin_, kept);
    }
    begin_ = 0;
    scanned_ = end_ = kept;
  }
  std::span<char> text(&buffer_[end_], kChunk);
  text = text.first(read_some(text));
  if (const void* zero = std::memchr(text.data(), 0, text.size())) {
    text = text.first(static_cast<const char*>(zero) - text.data());
    met_zero_ = true;
  }
  end_ += unify_line_ends(text, after_return_);
}

std::size_t LineReader::read_some(std::span<char> space) {
  if (should_stop_ && bytes_read_ >= static_cast<std::int64_t>(kChunk) && should_stop_())
    diagnostics_->fail(FileFault::stopped, at_line(number_ + 1), "the reading was stopped");
  std::size_t count = 0;
  try {
    count = source_->read(space);
  } catch (const SourceError& error) {
    diagnostics_->fail(error.fault(), at_line(number_ + 1), error.what());
  }
  ended_ = count == 0;
  bytes_read_ += static_cast<std::int64_t>(count);
  if (bytes_read_ > limits_.max_file_size) {
    diagnostics_->fail_limit({}, "bytes of text in the file", limits_.max_file_size, "max-file-size");
  }
  return count;
}

void LineReader::cut_line(std::size_t end, Line& line) {
  if (static_cast<std::int64_t>(end - begin_) > limits_.max_line_length) fail_line_length();
  line = {{&buffer_[begin_], end - begin_}, ++number_};
  // Joining files leaves marks at the start of later lines too.
  while (line.text.starts_with(kByteOrderMark)) line.text.remove_prefix(kByteOrderMark.size());
}

void LineReader::fail_line_length() const {
  diagnostics_->fail_limit(at_line(number_ + 1), "bytes in one line", limits_.max_line_length,
                           "max-line-length");
}

}  // namespace bough::io
