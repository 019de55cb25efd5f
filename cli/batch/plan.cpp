#include "batch/plan.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "batch/child.h"
#include "batch/collection.h"
#include "batch/reference.h"
#include "plain_text.h"

namespace bough::cli {
namespace {

constexpr double kDefaultGrace = 10.0;

// 0 if the flag is not given.
int count_of(const SortedArguments& arguments, const char* flag) {
  constexpr double kMost = 100'000;
  const double count = arguments.number_of(flag, 1.0, 0.0);
  if (count > kMost || count != std::floor(count))
    throw InputError(fmt::format("--{} must be a whole number from 1 to {}", flag, kMost));
  return static_cast<int>(count);
}

// Every setting that can change a result, but the seed. A reader's is left out while it has its default.
OptionTexts option_texts(const Options& options, const ReadOptions& reading) {
  OptionTexts texts;
  for (const OptionInfo& option : option_table()) texts[option.name] = get_option(options, option.name);
  for (const char* name :
       {"seed", "print_level", "list_parameters", "output_file", "progress_interval", "checkpoint_interval"})
    texts.erase(name);
  const auto add = [&texts](const char* name, const std::string& value) {
    if (!value.empty()) texts[name] = value;
  };
  if (reading.sense) add("sense", reading.sense == Sense::maximize ? "maximize" : "minimize");
  add("mps_problem", reading.mps.problem);
  add("mps_objective", reading.mps.objective);
  add("mps_rhs", reading.mps.rhs);
  add("mps_ranges", reading.mps.ranges);
  add("mps_bounds", reading.mps.bounds);
  if (reading.default_lower != 0.0) add("default_lower", fmt::format("{}", reading.default_lower));
  if (reading.default_upper) add("default_upper", fmt::format("{}", *reading.default_upper));
  const auto add_limit = [&](const char* name, std::int64_t ReadLimits::*limit) {
    if (reading.limits.*limit != ReadLimits{}.*limit) add(name, std::to_string(reading.limits.*limit));
  };
  add_limit("max_file_size", &ReadLimits::max_file_size);
  add_limit("max_line_length", &ReadLimits::max_line_length);
  add_limit("max_name_length", &ReadLimits::max_name_length);
  add_limit("max_rows", &ReadLimits::max_rows);
  add_limit("max_columns", &ReadLimits::max_columns);
  add_limit("max_nonzeros", &ReadLimits::max_nonzeros);
  return texts;
}

// The flags that make `bough solve` do as asked, even if an options file changes meanwhile.
std::vector<std::string> flags_for(const SolveRequest& request, const OptionTexts& texts) {
  std::vector<std::string> flags;
  if (request.preset != "default") flags.push_back("--preset=" + request.preset);
  const Options preset = preset_options(request.preset);
  const OptionTexts implied = option_texts(preset, {});
  for (const auto& [name, value] : texts) {
    if (implied.contains(name) && implied.at(name) == value && name != "relative_gap") continue;
    std::string flag = "--" + (name == "sense" ? value : name);
    std::replace(flag.begin(), flag.end(), '_', '-');
    if (name != "sense") flag.append("=").append(value);
    flags.push_back(flag);
  }
  for (const OptionInfo& option : option_table()) {
    const std::string& name = option.name;
    if (texts.contains(name) || name == "seed") continue;
    const std::string value = get_option(request.options, name);
    if (value != get_option(preset, name)) flags.push_back(fmt::format("--{}={}", name, value));
  }
  return flags;
}

std::string configuration_name(const std::string& options_file) {
  if (options_file.empty()) return "default";
  const std::string name = options_file.substr(options_file.rfind('/') + 1);
  return escaped(name.rfind('.') == 0 ? name : name.substr(0, name.rfind('.')));
}

std::vector<std::string> names_of_several(const std::vector<std::string>& models) {
  std::vector<std::string> names;
  names.reserve(models.size());
  for (const std::string& model : models) names.push_back(escaped(model_name(model)));
  std::sort(names.begin(), names.end());
  std::vector<std::string> shared;
  for (std::size_t k = 1; k < names.size(); ++k) {
    if (names[k] == names[k - 1]) shared.push_back(names[k]);
  }
  return shared;
}

}  // namespace

FlagSet BatchPlan::flags() {
  return {{{"out", "DIR", "The folder for results, solutions and logs. The same command carries on there."},
           {"jobs", "N", "Models to solve at once. Default: the cores divided by --threads, which is 1."},
           {"seeds", "N", "Solve each model with N seeds, counting up from --seed."},
           {"options", "FILE", "Solve each model with these options. Repeat it to compare several files."},
           kReferenceFlag,
           kReferenceToleranceFlag,
           {"grace", "SECONDS", "A process this far past its time limit has hung. Default: 10."},
           {"solver", "PROGRAM", "Run this adapter for another solver in place of bough."}},
          /*has_options=*/true};
}

BatchPlan::BatchPlan(const SortedArguments& arguments, const BatchDefaults& defaults)
    : folder_(arguments.value_of("out")),
      program_(defaults.program),
      seeds_(std::max(count_of(arguments, "seeds"), 1)),
      jobs_(count_of(arguments, "jobs")),
      grace_(arguments.number_of("grace", 0.0, kDefaultGrace)) {
  if (arguments.files.empty()) throw InputError("no model is given; see bough batch --help");
  if (folder_.empty()) throw InputError("--out DIR is needed; see bough batch --help");
  folder_ = absolute_path(folder_);
  if (!arguments.value_of("solver").empty()) program_ = absolute_path(arguments.value_of("solver"));
  add_configurations(arguments, defaults.cores);
  models_ = find_models(arguments.files);
  shared_names_ = names_of_several(models_);

  const std::string printed = output_of({program_, "--version"});
  const std::string line = escaped(printed.substr(0, printed.find_first_of("\r\n")));
  const std::size_t blank = line.find(' ');
  if (blank == 0 || blank == std::string::npos)
    throw InputError(printable(program_) + " --version did not print a name and a version");
  for (Configuration& configuration : configurations_) {
    configuration.run.solver = line.substr(0, blank);
    configuration.run.version = line.substr(blank + 1);
  }
}

void BatchPlan::add_configurations(const SortedArguments& arguments, int cores) {
  std::vector<std::string> files;
  for (const auto& [flag, value] : arguments.own) {
    if (flag == "options") files.push_back(value);
  }
  if (files.empty()) files.emplace_back();
  std::int64_t most_threads = 1;
  for (const std::string& file : files) {
    std::vector<std::string> words = arguments.options;
    if (!file.empty()) words.push_back("--options=" + file);
    words.emplace_back("MODEL");
    SolveRequest request = parse_solve_request(words);
    Options& options = request.options;
    if (!options.output_file.empty())
      throw InputError("output_file cannot be set: each model has its own log");
    if (options.seed > kNoLimit - static_cast<std::int64_t>(seeds_))
      throw InputError("the seed is too large");
    if (options.threads == 0) options.threads = jobs_ == 0 ? 1 : std::max(cores / jobs_, 1);
    most_threads = std::max(most_threads, options.threads);

    const OptionTexts texts = option_texts(options, request.reading);
    Configuration added{{.configuration = configuration_name(file)}, flags_for(request, texts), options.seed};
    for (const auto& [name, value] : texts) added.run.options[name] = escaped(value);
    added.run.options["preset"] = request.preset;
    if (counterpart(added.run) != nullptr)
      throw InputError("two options files are called '" + added.run.configuration + "'; rename one");
    configurations_.push_back(std::move(added));
  }
  if (jobs_ == 0) jobs_ = static_cast<int>(std::max<std::int64_t>(cores / most_threads, 1));
}

const RunSettings* BatchPlan::counterpart(const RunSettings& run) const {
  for (const Configuration& own : configurations_) {
    if (own.run.solver == run.solver && own.run.configuration == run.configuration) return &own.run;
  }
  return nullptr;
}

std::optional<std::size_t> BatchPlan::task_of(std::size_t model, const BatchRecord& record) const {
  for (std::size_t k = 0; k < configurations_.size(); ++k) {
    const Configuration& own = configurations_[k];
    if (&own.run != counterpart(record.run) || record.seed < own.first_seed) continue;
    const auto seed = static_cast<std::size_t>(record.seed - own.first_seed);
    if (seed < seeds_) return model * tasks_per_model() + seed * configurations_.size() + k;
  }
  return std::nullopt;
}

BatchJob BatchPlan::job(std::size_t task) const {
  const Configuration& own = configurations_[task % configurations_.size()];
  BatchJob job{.task = task, .folder = folder_, .model = models_[task / tasks_per_model()], .grace = grace_};
  BatchRecord& record = job.record;
  record.name = escaped(model_name(job.model));
  record.path = escaped(job.model);
  record.seed = own.first_seed + static_cast<std::int64_t>(task / configurations_.size() % seeds_);
  record.run = own.run;
  record.jobs = jobs_;
  const std::string variant = fmt::format("{}.{}", own.run.configuration, record.seed);
  const std::string stem =
      file_stem(record.name + '.' + variant, record.path + '\n' + own.run.solver + '\n' + variant);
  record.log = "logs/" + stem + ".log";
  record.solution = "solutions/" + stem + ".sol";

  job.command = {program_, "solve", "--json", fmt::format("--solution={}/{}", folder_, record.solution),
                 fmt::format("--seed={}", record.seed)};
  job.command.insert(job.command.end(), own.flags.begin(), own.flags.end());
  job.command.push_back(job.model);  // absolute, so never taken for a flag
  return job;
}

std::string BatchPlan::label(const BatchRecord& record) const {
  const bool is_shared = std::binary_search(shared_names_.begin(), shared_names_.end(), record.name);
  std::string text = is_shared ? record.path : record.name;
  if (configurations_.size() > 1) text += ", " + record.run.configuration;
  if (seeds_ > 1) text += fmt::format(", seed {}", record.seed);
  return text;
}

}  // namespace bough::cli
