// What all readers share: encodings, compression, limits, numbers and warnings. Also output files.
#include <sys/stat.h>
#include <unistd.h>

#include <charconv>
#include <random>
#include <sstream>

#include "bough/output_file.h"
#include "io/formats/reading.h"
#include "support/process.h"

namespace bough::test {
namespace {

constexpr const char* kMps = "NAME\nROWS\n N c\n L r\n L s\nCOLUMNS\n x c 1 r 2\n yy r 3 s 4\nENDATA\n";
constexpr const char* kLp = "min\n c: x\nst\n r: 2 x + 3 yy <= 0\n s: 4 yy <= 0\nend\n";

std::string replaced(const std::string& text, char old, const std::string& with) {
  std::string result;
  for (const char c : text) result += c == old ? with : std::string(1, c);
  return result;
}

std::string widened(const std::string& text, int before, int after) {
  std::string result;
  for (const char c : text) result.append(before, '\0').append(1, c).append(after, '\0');
  return result;
}

std::string packed(const std::string& text, const std::string& ending) {
  const ScratchFolder folder;
  write_file(folder.path("file" + ending), text);
  return read_text(folder.path("file" + ending));
}

TEST_CASE("a file reads the same however it was saved") {
  for (const std::string text : {kMps, kLp}) {
    for (const std::string& saved :
         {replaced(text, '\n', "\r\n"), replaced(text, '\n', "\r"), replaced(text, '\n', " \n\n"),
          replaced(text, ' ', "\t"), replaced(text, 'x', "\xe9"), text.substr(0, text.size() - 1),
          text + "\x1a", "\xef\xbb\xbf" + text, "\xff\xfe" + widened(text, 0, 1),
          "\xfe\xff" + widened(text, 1, 0), widened(text, 0, 1), widened(text, 3, 0), packed(text, ".gz"),
          packed(text, ".bz2"), packed(text, ".zst"), packed(widened(text, 1, 0), ".gz")}) {
      check_same(saved, kLp);
    }
  }
  CHECK(parse_model(widened("min\n \xe9", 0, 1)).columns[0].name == "\xc3\xa9");
}

TEST_CASE("compressed streams may be joined, but not cut or damaged") {
  const std::string text = kMps;
  for (const char* ending : {".gz", ".bz2", ".zst"}) {
    check_same(packed(text.substr(0, 20), ending) + packed(text.substr(20), ending), kLp);
    std::string bytes = packed(text, ending);
    CHECK(bytes != text);
    CHECK_THROWS_AS(Reading(bytes.substr(0, bytes.size() - 2)), FileError);
    bytes[bytes.size() - 3] ^= 0x10;
    CHECK_THROWS_AS(Reading{bytes}, FileError);
  }
}

TEST_CASE("what is no model is refused with the cause") {
  check_refused("", FileFault::truncated, 1, "empty");
  check_refused("\x1b[32mNAME", FileFault::section, 1, "colour codes");
  check_refused("\n<html>", FileFault::section, 2, "expected NAME or ROWS");
  check_refused("PK\x03\x04....", FileFault::unreadable, 0, "zip");
  check_refused(std::string("NAME\nRO\0S", 9), FileFault::encoding, 2, "zero byte");
  check_refused(widened("NAME\n", 0, 1) + "R", FileFault::encoding, 2, "UTF-16");
  const ScratchFolder folder;
  CHECK_THROWS_AS(static_cast<void>(read_model(folder.path("missing.mps"))), FileError);
  CHECK_THROWS_AS(static_cast<void>(read_model(folder.path("."))), FileError);
}

TEST_CASE("a limit is met exactly, and its refusal names the flag") {
  for (const std::string text : {kMps, kLp}) {
    const auto check_limit = [&](std::int64_t ReadLimits::*limit, std::int64_t needed, const char* flag) {
      ReadOptions options;
      options.limits.*limit = needed;
      CHECK_NOTHROW(Reading(text, options));
      options.limits.*limit = needed - 1;
      CHECK_THROWS_WITH_AS(Reading(packed(text, ".gz"), options), doctest::Contains(flag), FileError);
    };
    check_limit(&ReadLimits::max_file_size, static_cast<std::int64_t>(text.size()), "--max-file-size");
    check_limit(&ReadLimits::max_line_length, text == kMps ? 11 : 19, "--max-line-length");
    check_limit(&ReadLimits::max_name_length, 2, "--max-name-length");
    check_limit(&ReadLimits::max_rows, 2, "--max-rows");
    check_limit(&ReadLimits::max_columns, 2, "--max-columns");
    check_limit(&ReadLimits::max_nonzeros, 3, "--max-nonzeros");
  }
}

TEST_CASE("warnings are capped and counted") {
  std::string text = "ROWS\n N c\nCOLUMNS\n";
  for (int k = 0; k <= 1000; ++k) text += " x c 1\n";
  const std::string warnings = Reading(text + "ENDATA").warnings;
  CHECK(std::count(warnings.begin(), warnings.end(), '\n') == 6);
  CHECK(has(warnings, "995 more about repeated entries"));
}

TEST_CASE("names that differ in one byte are told apart, wherever it is") {
  for (std::size_t size = 1; size <= 33; ++size) {
    for (std::size_t at = 0; at < size; ++at) {
      const std::string first(size, 'x');
      std::string second = first;
      second[at] = 'y';
      std::ostringstream text;
      text << "NAME\nROWS\n N c\nCOLUMNS\n " << first << " c 1\n " << second << " c 2\nBOUNDS\n UP b "
           << second << " 3\nENDATA\n";
      INFO(text.str());
      const Model model = parse_model(text.str());
      REQUIRE(model.columns.size() == 2);
      CHECK(model.columns[0].upper == kInfinity);
      CHECK(model.columns[1].upper == 3);
    }
  }
}

TEST_CASE("numbers are rounded correctly") {
  std::mt19937_64 random(1);
  for (int trial = 0; trial < 3000; ++trial) {
    std::string number = std::to_string(random() >> random() % 64);
    number.insert(random() % (number.size() + 1), ".");
    number.append("e").append(std::to_string(-1 - static_cast<int>(random() % 30)));
    double expected = 0.0;
    std::from_chars(number.data(), number.data() + number.size(), expected);
    CHECK_MESSAGE(parse_model("min\n" + number + " x").columns[0].cost == expected, number);
  }
}

TEST_CASE("an output file appears whole or not at all") {
  const ScratchFolder folder;
  const std::string path = folder.write("out", "old");
  REQUIRE(chmod(path.c_str(), 0640) == 0);
  {
    OutputFile abandoned(path);
    abandoned.write(std::string(1 << 20, 'x'));
  }
  check_writable(path);
  CHECK(read_text(path) == "old");
  CHECK(folder.names() == std::vector<std::string>{"out"});

  REQUIRE(symlink("out", folder.path("link").c_str()) == 0);
  write_file(folder.path("link"), "new");
  CHECK(read_text(path) == "new");
  struct stat status {};
  REQUIRE(stat(path.c_str(), &status) == 0);
  CHECK((status.st_mode & 0777U) == 0640);

  CHECK_THROWS_AS(check_writable(folder.path("missing/out")), OutputError);
  CHECK_THROWS_AS(check_writable(folder.path(".")), OutputError);
}

}  // namespace
}  // namespace bough::test
