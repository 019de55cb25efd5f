#include "batch/collection.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>
#include <xxhash.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <fstream>
#include <unordered_set>

#include "bough/file_error.h"
#include "plain_text.h"

namespace bough::cli {
namespace {

namespace fs = std::filesystem;

constexpr std::array<std::string_view, 3> kFormatEndings{".mps", ".lp", ".qps"};
constexpr std::array<std::string_view, 4> kCompressionEndings{".gz", ".bz2", ".zst", ""};

// Ignores case, and never removes the whole name.
template <class Endings>
bool remove_ending(std::string_view& name, const Endings& endings) {
  for (const std::string_view ending : endings) {
    if (name.size() <= ending.size()) continue;
    if (strncasecmp(name.data() + name.size() - ending.size(), ending.data(), ending.size()) != 0) continue;
    name.remove_suffix(ending.size());
    return true;
  }
  return false;
}

bool is_model_name(std::string_view name) {
  remove_ending(name, kCompressionEndings);
  return remove_ending(name, kFormatEndings);
}

bool is_file(const fs::path& path) {
  std::error_code ignored;
  return fs::is_regular_file(path, ignored);
}

// Hidden entries and links to folders are passed over.
void add_folder(const fs::path& folder, std::vector<std::string>& models) {
  for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
    const std::string name = entry.path().filename();
    std::error_code ignored;
    if (name.starts_with('.')) continue;
    if (entry.is_directory(ignored)) {
      if (!entry.is_symlink()) add_folder(entry.path(), models);
    } else if (is_model_name(name)) {
      models.push_back(entry.path());
    }
  }
}

// MIPLIB's lists give a path from the list's folder or from the one above it, or only a name.
std::string locate_listed(const fs::path& folder, const fs::path& entry) {
  const std::array places{folder / entry, folder.parent_path() / entry, entry, folder / entry.filename()};
  for (const fs::path& place : places) {
    if (is_file(place)) return place;
  }
  for (const fs::path& place : places) {
    const std::string stem = place.parent_path() / model_name(place.native());
    for (const std::string_view format : kFormatEndings) {
      for (const std::string_view compression : kCompressionEndings) {
        std::string candidate = fmt::format("{}{}{}", stem, format, compression);
        if (is_file(candidate)) return candidate;
      }
    }
  }
  return places.front();
}

void add_models(const std::string& path, std::vector<std::string>& models) {
  if (!fs::exists(path)) throw FileError(FileFault::unreadable, printable(path), 0, "no such file or folder");
  if (fs::is_directory(path)) {
    const std::ptrdiff_t first = std::ssize(models);
    add_folder(fs::canonical(path), models);
    std::sort(models.begin() + first, models.end());
  } else if (path.ends_with(".test")) {
    const fs::path folder = fs::path(absolute_path(path)).parent_path();
    for (const std::string& entry : listed_lines(path)) {
      if (!entry.empty()) models.push_back(absolute_path(locate_listed(folder, entry)));
    }
  } else {
    models.push_back(absolute_path(path));
  }
}

}  // namespace

std::vector<std::string> find_models(const std::vector<std::string>& paths) {
  std::vector<std::string> found;
  try {
    for (const std::string& path : paths) add_models(path, found);
  } catch (const fs::filesystem_error& error) {
    throw FileError(FileFault::unreadable, printable(error.path1().native()), 0, error.code().message());
  }
  std::vector<bool> is_first;
  is_first.reserve(found.size());
  {
    std::unordered_set<std::string_view> seen;
    for (const std::string& model : found) is_first.push_back(seen.insert(model).second);
  }
  std::vector<std::string> models;
  for (std::size_t k = 0; k < found.size(); ++k) {
    if (is_first[k]) models.push_back(std::move(found[k]));
  }
  if (models.empty())
    throw InputError("no model was found; in a folder, a model's name ends in .mps, .lp or .qps");
  return models;
}

std::string model_name(std::string_view path) {
  path = path.substr(0, path.find_last_not_of('/') + 1);
  std::string_view name = path.substr(path.rfind('/') + 1);
  remove_ending(name, kCompressionEndings);
  remove_ending(name, kFormatEndings);
  return name.empty() ? "/" : std::string(name);
}

std::string absolute_path(const std::string& path) {
  const fs::path whole = fs::absolute(path);
  std::error_code error;
  const fs::path folder = fs::weakly_canonical(whole.parent_path(), error);
  return error ? whole : (folder / whole.filename()).lexically_normal();
}

std::string file_hash(const std::string& path) {
  const std::unique_ptr<XXH3_state_t, decltype(&XXH3_freeState)> state(XXH3_createState(), XXH3_freeState);
  if (state == nullptr) throw std::bad_alloc();
  const int file = is_file(path) ? ::open(path.c_str(), O_RDONLY | O_CLOEXEC) : -1;
  if (file < 0) return "";
  XXH3_128bits_reset(state.get());
  std::array<char, 1 << 16> block;
  ssize_t count = 0;
  while ((count = ::read(file, block.data(), block.size())) > 0)
    XXH3_128bits_update(state.get(), block.data(), count);
  ::close(file);
  const XXH128_hash_t hash = XXH3_128bits_digest(state.get());
  return count < 0 ? "" : fmt::format("xxh128:{:016x}{:016x}", hash.high64, hash.low64);
}

std::string file_stem(std::string_view readable, std::string_view identity) {
  constexpr std::size_t kLongest = 120;
  std::string stem(readable.substr(0, kLongest));
  for (std::size_t k = 0; k < stem.size(); ++k) {
    const bool is_inner_mark = k > 0 && (stem[k] == '-' || stem[k] == '.');
    if (std::isalnum(static_cast<unsigned char>(stem[k])) == 0 && !is_inner_mark) stem[k] = '_';
  }
  return fmt::format("{}.{:012x}", stem, XXH3_64bits(identity.data(), identity.size()) >> 16U);
}

std::vector<std::string> listed_lines(const std::string& path) {
  constexpr std::string_view kByteOrderMark = "\xef\xbb\xbf";
  constexpr const char* kBlanks = " \t\r";
  std::ifstream file(path, std::ios::binary);
  std::vector<std::string> lines;
  for (std::string line; std::getline(file, line); lines.push_back(line)) {
    if (line.find('\0') != std::string::npos)
      throw FileError(FileFault::encoding, printable(path), std::ssize(lines) + 1, "this is not UTF-8 text");
    if (line.starts_with(kByteOrderMark)) line.erase(0, kByteOrderMark.size());
    line.erase(0, line.find_first_not_of(kBlanks));
    line.erase(line.starts_with('#') ? 0 : line.find_last_not_of(kBlanks) + 1);
  }
  if (!file.eof())
    throw FileError(FileFault::unreadable, printable(path), 0, std::generic_category().message(errno));
  return lines;
}

}  // namespace bough::cli
