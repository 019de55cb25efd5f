// io/output/compressor.h: gzip, bzip2 and zstd behind one interface.
#pragma once

#include <memory>
#include <string>
#include <string_view>

namespace bough::io {

class Compressor {
 public:
  Compressor() = default;
  Compressor(const Compressor&) = delete;
  Compressor& operator=(const Compressor&) = delete;
  virtual ~Compressor() = default;
  // Appends to `packed` what is ready. `text` is under 4 GB; `last` ends the stream.
  virtual void compress(std::string_view text, bool last, std::string& packed) = 0;
};

// The compressor that the path's ending asks for, or null.
[[nodiscard]] std::unique_ptr<Compressor> compressor_for(std::string_view path);

// The path without .gz, .bz2 or .zst.
[[nodiscard]] std::string_view without_compression_ending(std::string_view path);

}  // namespace bough::io
