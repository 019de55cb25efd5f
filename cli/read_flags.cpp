#include "read_flags.h"

#include <boost/program_options/errors.hpp>
#include <boost/program_options/value_semantic.hpp>
#include <cstdio>

namespace bough::cli {
namespace {

namespace po = boost::program_options;

po::typed_value<bool>* sense_switch(ReadOptions& options, Sense sense) {
  return po::bool_switch()->notifier([&options, sense](bool given) {
    if (!given) return;
    if (options.sense && *options.sense != sense)
      throw po::error("--maximize and --minimize exclude each other");
    options.sense = sense;
  });
}

po::typed_value<std::string>* name(std::string& target) { return po::value(&target)->value_name("NAME"); }

po::typed_value<std::int64_t>* limit(std::int64_t& target, const std::string& flag) {
  return po::value<std::int64_t>()->value_name("N")->default_value(target)->notifier(
      [&target, flag](std::int64_t value) {
        if (value < 1) throw po::error("--" + flag + " must be at least 1, not " + std::to_string(value));
        target = value;
      });
}

}  // namespace

po::options_description read_flags(ReadOptions& options) {
  po::options_description flags("Reading the model", 110);
  auto add = flags.add_options();
  add("maximize", sense_switch(options, Sense::maximize), "Maximise, whatever the file says.");
  add("minimize", sense_switch(options, Sense::minimize), "Minimise, whatever the file says.");
  add("mps-problem", name(options.mps.problem), "The problem to read from an MPS file that holds several.");
  add("mps-objective", name(options.mps.objective), "The N row to use as the objective.");
  add("mps-rhs", name(options.mps.rhs), "The RHS set to use.");
  add("mps-ranges", name(options.mps.ranges), "The RANGES set to use.");
  add("mps-bounds", name(options.mps.bounds), "The BOUNDS set to use.");
  add("default-lower", po::value(&options.default_lower)->value_name("X"),
      "The lower bound of a column that has none, instead of 0.");
  add("default-upper", po::value<double>()->value_name("X")->notifier([&options](double value) {
    options.default_upper = value;
  }),
      "The upper bound of a column that has none, marker integers included. 1e20 is infinite.");

  const auto add_limit = [&add](const char* flag, std::int64_t& target, const char* help) {
    add(flag, limit(target, flag), help);
  };
  ReadLimits& limits = options.limits;
  add_limit("max-file-size", limits.max_file_size, "Most bytes in a file, after decompression.");
  add_limit("max-line-length", limits.max_line_length, "Most bytes in a line.");
  add_limit("max-name-length", limits.max_name_length, "Most bytes in a name.");
  add_limit("max-rows", limits.max_rows, "Most rows.");
  add_limit("max-columns", limits.max_columns, "Most columns.");
  add_limit("max-nonzeros", limits.max_nonzeros,
            "Most entries of the matrix, the Hessian and the sets together.");
  return flags;
}

void print_warning(const std::string& warning) { std::fprintf(stderr, "%s\n", warning.c_str()); }

Model load_model(const std::string& path, ReadOptions options, ReadSummary* summary) {
  if (!options.on_warning) options.on_warning = print_warning;
  return read_model(path, options, summary);
}

}  // namespace bough::cli
