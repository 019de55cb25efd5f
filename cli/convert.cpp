// cli/convert.cpp: `bough convert IN OUT`.
#include <boost/program_options/value_semantic.hpp>

#include "bough/output_file.h"
#include "commands.h"
#include "file_command.h"
#include "read_flags.h"

namespace bough::cli {
namespace {

// The format that a word such as "lp" or "model.mps.gz" names.
std::optional<ModelFormat> named_format(std::string word) {
  for (char& c : word) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  for (const std::string_view ending : {".gz", ".bz2", ".zst"}) {
    if (word.ends_with(ending)) word.resize(word.size() - ending.size());
  }
  word.erase(0, word.rfind('.') + 1);
  if (word == "lp") return ModelFormat::lp;
  if (word == "mps" || word == "qps") return ModelFormat::mps;
  return std::nullopt;
}

}  // namespace

int run_convert(const std::vector<std::string>& arguments) {
  FileCommand command{"convert",
                      {"IN", "OUT"},
                      "Writes a model in the format that OUT's ending names: .mps or .lp, then .gz, .bz2 or "
                      ".zst to compress it.\n"
                      "- is standard input or output. OUT is written whole or not at all."};
  std::string format;
  command.flags.add_options()(
      "format", boost::program_options::value(&format)->value_name("mps|lp"),
      "The format to write, whatever OUT's ending. Standard output gets MPS without it.");
  ReadOptions reading;
  const auto paths = parse_arguments(command, arguments, reading);
  if (!paths) return kSuccess;

  const std::string& target = (*paths)[1];
  const bool is_stream = target == "-" || target.starts_with("/dev/");
  const WriteOptions writing{named_format(!format.empty() ? format
                                          : is_stream     ? "mps"
                                                          : target),
                             print_warning};
  if (!writing.format) {
    throw InputError(format.empty() ? "cannot tell the format from the name " + target +
                                          "; end it in .mps or .lp, or give --format"
                                    : "--format takes mps or lp, not '" + format + "'");
  }
  check_writable(target);
  write_model(load_model(paths->front(), reading), target, writing);
  return kSuccess;
}

}  // namespace bough::cli
