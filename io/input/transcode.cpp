#include <array>
#include <utility>

#include "input/byte_source.h"

namespace bough::io {
namespace {

using namespace std::string_view_literals;

std::size_t put_utf8(std::uint32_t code, char* out) {
  if (code < 0x80) {
    *out = static_cast<char>(code);
    return 1;
  }
  const std::size_t size = code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
  for (std::size_t k = size - 1; k > 0; --k, code >>= 6U) out[k] = static_cast<char>(0x80U | (code & 0x3fU));
  out[0] = static_cast<char>(0xff00U >> size | code);
  return size;
}

// UTF-16 or UTF-32, by the width of a unit.
class WideText final : public ByteSource {
 public:
  WideText(std::unique_ptr<ByteSource> source, std::size_t width, bool big_endian)
      : source_(std::move(source)), width_(width), big_endian_(big_endian) {}

  std::size_t read(std::span<char> buffer) override {
    std::size_t count = 0;
    std::uint32_t code = 0;
    while (count + 4 <= buffer.size() && next_character(code)) count += put_utf8(code, &buffer[count]);
    // The text before a fault is delivered first, so that the fault gets its own line number.
    if (count == 0 && damaged_) {
      throw SourceError(FileFault::encoding,
                        width_ == 2 ? "the UTF-16 text is damaged" : "the UTF-32 text is damaged");
    }
    return count;
  }
  [[nodiscard]] bool has_checksum() const override { return source_->has_checksum(); }

 private:
  bool next_unit(std::uint32_t& unit) {
    unit = 0;
    for (std::size_t k = 0; k < width_; ++k) {
      if (used_ == filled_) {
        filled_ = ended_ ? 0 : source_->read(bytes_);
        used_ = 0;
        ended_ = filled_ == 0;
        if (ended_) {
          damaged_ = damaged_ || k > 0;
          return false;
        }
      }
      unit |= std::uint32_t{static_cast<unsigned char>(bytes_[used_++])}
              << 8 * (big_endian_ ? width_ - 1 - k : k);
    }
    return true;
  }

  bool next_character(std::uint32_t& code) {
    if (damaged_ || !next_unit(code)) return false;
    std::uint32_t low = 0;
    if (width_ == 2 && code >> 10U == 0x36 && next_unit(low) && low >> 10U == 0x37) {
      code = 0x10000 + ((code & 0x3ffU) << 10U | (low & 0x3ffU));
    }
    damaged_ = code > 0x10ffff || (code >= 0xd800 && code < 0xe000);
    return !damaged_;
  }

  std::unique_ptr<ByteSource> source_;
  std::size_t width_;
  bool big_endian_;
  std::array<char, 16384> bytes_{};
  std::size_t filled_ = 0;
  std::size_t used_ = 0;
  bool ended_ = false;
  bool damaged_ = false;
};

}  // namespace

std::unique_ptr<ByteSource> transcode(std::unique_ptr<ByteSource> source, std::string_view head) {
  // Without a byte order mark, the zeros in the first characters, which are ASCII, tell the encoding.
  std::string zeros;
  for (const char byte : head.substr(0, 4)) zeros += byte == 0 ? '0' : 'x';
  const auto wide = [&source](std::size_t width, bool big_endian) {
    return std::make_unique<WideText>(std::move(source), width, big_endian);
  };
  if (head.starts_with("\xff\xfe\0\0"sv) || zeros == "x000") return wide(4, false);
  if (head.starts_with("\0\0\xfe\xff"sv) || zeros == "000x") return wide(4, true);
  if (head.starts_with("\xff\xfe") || zeros == "x0x0") return wide(2, false);
  if (head.starts_with("\xfe\xff") || zeros == "0x0x") return wide(2, true);
  return source;
}

}  // namespace bough::io
