#include <bzlib.h>
#include <zlib.h>
#include <zstd.h>

#include <array>
#include <new>
#include <utility>
#include <vector>

#include "input/byte_source.h"

namespace bough::io {
namespace {

constexpr std::size_t kChunk = std::size_t{1} << 16U;

// Reads streams that follow one another, as `cat a.gz b.gz` and the parallel compressors write them.
class Decompressor : public ByteSource {
 public:
  Decompressor(std::unique_ptr<ByteSource> source, const char* format)
      : source_(std::move(source)), format_(format), storage_(kChunk) {}
  Decompressor(const Decompressor&) = delete;
  Decompressor& operator=(const Decompressor&) = delete;

  std::size_t read(std::span<char> buffer) final {
    buffer = buffer.first(std::min(buffer.size(), 16 * kChunk));
    std::span<char> output = buffer;
    while (output.size() == buffer.size()) {
      if (input_.empty() && !drained_) {
        input_ = std::span(storage_).first(source_->read(storage_));
        drained_ = input_.empty();
      }
      if (between_streams_) {
        while (!input_.empty() && input_.front() == 0) input_ = input_.subspan(1);  // padding
        if (drained_) return 0;
        if (input_.empty()) continue;
        restart();
      }
      between_streams_ = step(input_, output);
      if (drained_ && !between_streams_ && output.size() == buffer.size()) {
        throw SourceError(FileFault::unreadable,
                          "the " + format_ + " data stops early; is the file complete?");
      }
    }
    return buffer.size() - output.size();
  }
  [[nodiscard]] bool has_checksum() const final { return true; }

 protected:
  // Shortens both spans by what it used. Returns true at the end of a stream.
  virtual bool step(std::span<char>& input, std::span<char>& output) = 0;
  virtual void restart() = 0;
  [[noreturn]] void fail() const {
    throw SourceError(FileFault::unreadable, "the " + format_ + " data is damaged");
  }

 private:
  std::unique_ptr<ByteSource> source_;
  std::string format_;
  std::vector<char> storage_;
  std::span<char> input_;
  bool drained_ = false;
  bool between_streams_ = false;
};

class Gzip final : public Decompressor {
 public:
  explicit Gzip(std::unique_ptr<ByteSource> source) : Decompressor(std::move(source), "gzip") {
    if (inflateInit2(&stream_, MAX_WBITS + 16) != Z_OK) throw std::bad_alloc();
  }
  ~Gzip() override { inflateEnd(&stream_); }

 private:
  bool step(std::span<char>& input, std::span<char>& output) override {
    stream_.next_in = reinterpret_cast<Bytef*>(input.data());
    stream_.avail_in = input.size();
    stream_.next_out = reinterpret_cast<Bytef*>(output.data());
    stream_.avail_out = output.size();
    const int status = inflate(&stream_, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END && status != Z_BUF_ERROR) fail();
    input = input.last(stream_.avail_in);
    output = output.last(stream_.avail_out);
    return status == Z_STREAM_END;
  }
  void restart() override { inflateReset(&stream_); }

  z_stream stream_{};
};

class Bzip2 final : public Decompressor {
 public:
  explicit Bzip2(std::unique_ptr<ByteSource> source) : Decompressor(std::move(source), "bzip2") { start(); }
  ~Bzip2() override { BZ2_bzDecompressEnd(&stream_); }

 private:
  void start() {
    if (BZ2_bzDecompressInit(&stream_, 0, 0) != BZ_OK) throw std::bad_alloc();
  }
  bool step(std::span<char>& input, std::span<char>& output) override {
    stream_.next_in = input.data();
    stream_.avail_in = input.size();
    stream_.next_out = output.data();
    stream_.avail_out = output.size();
    const int status = BZ2_bzDecompress(&stream_);
    if (status != BZ_OK && status != BZ_STREAM_END) fail();
    input = input.last(stream_.avail_in);
    output = output.last(stream_.avail_out);
    return status == BZ_STREAM_END;
  }
  void restart() override {
    BZ2_bzDecompressEnd(&stream_);
    start();
  }

  bz_stream stream_{};
};

class Zstd final : public Decompressor {
 public:
  explicit Zstd(std::unique_ptr<ByteSource> source)
      : Decompressor(std::move(source), "zstd"), stream_(ZSTD_createDCtx()) {
    if (stream_ == nullptr) throw std::bad_alloc();
  }
  ~Zstd() override { ZSTD_freeDCtx(stream_); }

 private:
  bool step(std::span<char>& input, std::span<char>& output) override {
    ZSTD_inBuffer from{input.data(), input.size(), 0};
    ZSTD_outBuffer to{output.data(), output.size(), 0};
    const std::size_t status = ZSTD_decompressStream(stream_, &to, &from);
    if (ZSTD_isError(status) != 0) fail();
    input = input.subspan(from.pos);
    output = output.subspan(to.pos);
    return status == 0;
  }
  void restart() override { ZSTD_DCtx_reset(stream_, ZSTD_reset_session_only); }

  ZSTD_DCtx* stream_;
};

bool is_zstd(std::string_view head) {
  const bool skippable_frame =
      head.size() >= 4 && (head[0] & 0xf0) == 0x50 && head.substr(1, 3) == "\x2a\x4d\x18";
  return skippable_frame || head.starts_with("\x28\xb5\x2f\xfd");
}

}  // namespace

std::unique_ptr<ByteSource> decompress(std::unique_ptr<ByteSource> source, std::string_view head) {
  if (head.starts_with("\x1f\x8b")) return std::make_unique<Gzip>(std::move(source));
  if (head.size() >= 6 && head.starts_with("BZh") && (head.substr(4, 2) == "1A" || head[4] == '\x17')) {
    return std::make_unique<Bzip2>(std::move(source));
  }
  if (is_zstd(head)) return std::make_unique<Zstd>(std::move(source));
  constexpr std::array<std::pair<std::string_view, std::string_view>, 4> kOthers{
      {{"\xfd\x37zXZ", "xz"}, {"PK\x03\x04", "zip"}, {"7z\xbc\xaf", "7z"}, {"\x04\x22\x4d\x18", "lz4"}}};
  for (const auto& [magic, format] : kOthers) {
    if (head.starts_with(magic)) {
      throw SourceError(FileFault::unreadable,
                        "this is " + std::string(format) +
                            " data; unpack it first (gzip, bzip2 and zstd are read directly)");
    }
  }
  return source;
}

}  // namespace bough::io
