#include "output/compressor.h"

#include <bzlib.h>
#include <zlib.h>
#include <zstd.h>

#include <array>
#include <new>
#include <stdexcept>

namespace bough::io {
namespace {

using Chunk = std::array<char, 16384>;

void expect(bool succeeded) {
  if (!succeeded) throw std::runtime_error("the compression library failed");
}

class Gzip final : public Compressor {
 public:
  Gzip() {
    expect(deflateInit2(&stream_, Z_DEFAULT_COMPRESSION, Z_DEFLATED, MAX_WBITS + 16, 8, Z_DEFAULT_STRATEGY) ==
           Z_OK);
  }
  ~Gzip() override { deflateEnd(&stream_); }

  void compress(std::string_view text, bool last, std::string& packed) override {
    stream_.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(text.data()));
    stream_.avail_in = text.size();
    Chunk chunk;
    do {
      stream_.next_out = reinterpret_cast<Bytef*>(chunk.data());
      stream_.avail_out = chunk.size();
      expect(deflate(&stream_, last ? Z_FINISH : Z_NO_FLUSH) != Z_STREAM_ERROR);
      packed.append(chunk.data(), chunk.size() - stream_.avail_out);
    } while (stream_.avail_out == 0);
  }

 private:
  z_stream stream_{};
};

class Bzip2 final : public Compressor {
 public:
  Bzip2() { expect(BZ2_bzCompressInit(&stream_, 9, 0, 0) == BZ_OK); }
  ~Bzip2() override { BZ2_bzCompressEnd(&stream_); }

  void compress(std::string_view text, bool last, std::string& packed) override {
    stream_.next_in = const_cast<char*>(text.data());
    stream_.avail_in = text.size();
    Chunk chunk;
    for (int status = BZ_OK; last ? status != BZ_STREAM_END : stream_.avail_in > 0;) {
      stream_.next_out = chunk.data();
      stream_.avail_out = chunk.size();
      status = BZ2_bzCompress(&stream_, last ? BZ_FINISH : BZ_RUN);
      expect(status >= 0);
      packed.append(chunk.data(), chunk.size() - stream_.avail_out);
    }
  }

 private:
  bz_stream stream_{};
};

class Zstd final : public Compressor {
 public:
  Zstd() : stream_(ZSTD_createCCtx()) {
    if (stream_ == nullptr) throw std::bad_alloc();
    ZSTD_CCtx_setParameter(stream_, ZSTD_c_checksumFlag, 1);
  }
  ~Zstd() override { ZSTD_freeCCtx(stream_); }

  void compress(std::string_view text, bool last, std::string& packed) override {
    ZSTD_inBuffer from{text.data(), text.size(), 0};
    Chunk chunk;
    for (std::size_t pending = 1; last ? pending > 0 : from.pos < from.size;) {
      ZSTD_outBuffer to{chunk.data(), chunk.size(), 0};
      pending = ZSTD_compressStream2(stream_, &to, &from, last ? ZSTD_e_end : ZSTD_e_continue);
      expect(ZSTD_isError(pending) == 0);
      packed.append(chunk.data(), to.pos);
    }
  }

 private:
  ZSTD_CCtx* stream_;
};

}  // namespace

std::unique_ptr<Compressor> compressor_for(std::string_view path) {
  if (path.ends_with(".gz")) return std::make_unique<Gzip>();
  if (path.ends_with(".bz2")) return std::make_unique<Bzip2>();
  if (path.ends_with(".zst")) return std::make_unique<Zstd>();
  return nullptr;
}

std::string_view without_compression_ending(std::string_view path) {
  for (const std::string_view ending : {".gz", ".bz2", ".zst"}) {
    if (path.ends_with(ending)) return path.substr(0, path.size() - ending.size());
  }
  return path;
}

}  // namespace bough::io
