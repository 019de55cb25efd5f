#include "bough/checkpoint_file.h"

#include <array>

#include "input/byte_source.h"

namespace bough {
namespace {

std::string all_bytes(io::ByteSource& source) {
  std::string bytes;
  std::array<char, 1U << 16U> buffer{};
  while (const std::size_t count = source.read(buffer)) bytes.append(buffer.data(), count);
  return bytes;
}

}  // namespace

Checkpoint read_checkpoint(const std::string& path) {
  const std::unique_ptr<io::ByteSource> file = io::open_file(path);
  try {
    const std::string stored = all_bytes(*file);
    return Checkpoint::from_bytes(all_bytes(*io::decompress(io::open_memory(stored), stored)));
  } catch (const io::SourceError& error) {
    throw FileError(error.fault(), io::display_name(path), 0, error.what());
  } catch (const InputError& error) {
    throw FileError(FileFault::syntax, io::display_name(path), 0, error.what());
  }
}

void write_checkpoint(const std::string& path, const Checkpoint& checkpoint) {
  write_file(path, checkpoint.to_bytes());
}

}  // namespace bough
