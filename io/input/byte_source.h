// io/input/byte_source.h: a stream of bytes, and the filters that turn what is on disk into plain text.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>

#include "bough/file_error.h"

namespace bough::io {

// A source knows neither its file's name nor the line; LineReader adds them.
class SourceError : public std::runtime_error {
 public:
  SourceError(FileFault fault, const std::string& message) : std::runtime_error(message), fault_(fault) {}
  [[nodiscard]] FileFault fault() const { return fault_; }

 private:
  FileFault fault_;
};

class ByteSource {
 public:
  virtual ~ByteSource() = default;
  // Fills the front of `buffer`, which holds at least 8 bytes. Returns how many; 0 only at the end.
  virtual std::size_t read(std::span<char> buffer) = 0;
  // The length of the whole stream if that is known in advance, else 0.
  [[nodiscard]] virtual std::int64_t size() const { return 0; }
  // Whether damage may show only at the end of the stream.
  [[nodiscard]] virtual bool has_checksum() const { return false; }
};

// "-" is standard input. Throws FileError.
[[nodiscard]] std::unique_ptr<ByteSource> open_file(const std::string& path);
// What messages call that path.
[[nodiscard]] std::string display_name(const std::string& path);
// `bytes` must outlive the source.
[[nodiscard]] std::unique_ptr<ByteSource> open_memory(std::string_view bytes);

// Each filter is chosen by `head`, the first bytes of `source`, and returns `source` itself if it has no
// work.
[[nodiscard]] std::unique_ptr<ByteSource> decompress(std::unique_ptr<ByteSource> source,
                                                     std::string_view head);
// UTF-16 and UTF-32 become UTF-8, a byte order mark included. Other text is left as it is.
[[nodiscard]] std::unique_ptr<ByteSource> transcode(std::unique_ptr<ByteSource> source,
                                                    std::string_view head);

// Applies both. Throws SourceError.
[[nodiscard]] std::unique_ptr<ByteSource> as_text(std::unique_ptr<ByteSource> source);

}  // namespace bough::io
