#include "batch/record.h"

#include <cerrno>
#include <cstdlib>
#include <fstream>
#include <nlohmann/json.hpp>
#include <system_error>

#include "bough/file_error.h"
#include "plain_text.h"

namespace bough::cli {
namespace {

using Json = nlohmann::json;

// The members of an object. One that is absent or null gets its default; one of another type is an error.
class Members {
 public:
  explicit Members(const Json* object) : object_(object) {}

  [[nodiscard]] const Json* find(const char* key, bool (Json::*has_type)() const noexcept) const {
    if (object_ == nullptr) return nullptr;
    const auto member = object_->find(key);
    if (member == object_->end() || member->is_null()) return nullptr;
    if (!((*member).*has_type)()) throw InputError(std::string("'") + key + "' has the wrong type");
    return &*member;
  }
  [[nodiscard]] std::string text(const char* key) const {
    const Json* member = find(key, &Json::is_string);
    return member == nullptr ? "" : printable(member->get_ref<const std::string&>());
  }
  [[nodiscard]] std::optional<double> number(const char* key) const {
    const Json* member = find(key, &Json::is_number);
    return member == nullptr ? std::nullopt : std::optional(member->get<double>());
  }
  [[nodiscard]] std::int64_t whole(const char* key) const {
    const Json* member = find(key, &Json::is_number_integer);
    return member == nullptr ? 0 : member->get<std::int64_t>();
  }

 private:
  const Json* object_;
};

Json parse_json(std::string_view text) {
  return Json::parse(text.data(), text.data() + text.size(), nullptr, /*allow_exceptions=*/false);
}

// The keys that a stored line shares with `bough solve --json`.
void read_outcome(const Members& members, BatchRecord& record) {
  record.status = members.text("status");
  if (record.status.empty()) throw InputError("the result has no status");
  record.message = members.text("message");
  record.maximize = members.text("sense") == "maximize";
  record.objective = members.number("objective");
  record.bound = members.number("bound");
  record.gap = members.number("gap");
  record.seconds = members.number("seconds").value_or(record.seconds);
  if (record.seconds < 0.0) throw InputError("'seconds' is negative");
  record.nodes = members.number("nodes");
  record.iterations = members.number("iterations");
  record.rows = members.number("rows");
  record.columns = members.number("columns");
  const Json* incumbents = members.find("incumbents", &Json::is_array);
  if (incumbents == nullptr) return;
  for (const Json& pair : *incumbents) {
    if (!pair.is_array() || pair.size() < 2 || !pair[0].is_number() || !pair[1].is_number()) continue;
    record.incumbents.emplace_back(pair[0].get<double>(), pair[1].get<double>());
  }
}

RunSettings read_run(const Members& members) {
  RunSettings run{members.text("solver"), members.text("version"), members.text("configuration")};
  const Json* options = members.find("options", &Json::is_object);
  if (options == nullptr) return run;
  for (auto option = options->begin(); option != options->end(); ++option)
    run.options[printable(option.key())] = Members(options).text(option.key().c_str());
  return run;
}

// So that 100000 is not written as 1e+05.
JsonValue count_value(std::optional<double> count) {
  constexpr double kLargest = 1e18;
  return count && *count >= 0.0 && *count < kLargest ? JsonValue(static_cast<std::int64_t>(*count)) : count;
}

JsonValue text_or_null(const std::string& text) {
  return text.empty() ? JsonValue(std::optional<double>()) : text;
}

}  // namespace

std::optional<double> RunSettings::number(const std::string& option) const {
  const auto found = options.find(option);
  if (found == options.end() || found->second.empty()) return std::nullopt;
  char* end = nullptr;
  const double value = std::strtod(found->second.c_str(), &end);
  return *end == '\0' && std::isfinite(value) ? std::optional(value) : std::nullopt;
}

std::string RunSettings::difference_from(const RunSettings& other) const {
  if (version != other.version) return solver + ' ' + version + ", not " + other.version;
  const auto shown = [](const OptionTexts& texts, const std::string& name) {
    return texts.contains(name) ? '\'' + texts.at(name) + '\'' : "unset";
  };
  if (options == other.options) return "";
  for (const OptionTexts* texts : {&options, &other.options}) {
    for (const auto& [name, value] : *texts) {
      if (shown(options, name) != shown(other.options, name))
        return name + ' ' + shown(options, name) + ", not " + shown(other.options, name);
    }
  }
  return "";
}

bool BatchRecord::is_proof() const {
  return status == "optimal" || status == "infeasible" || status == "unbounded" || status == "cutoff";
}

bool BatchRecord::is_failure() const {
  return status == kBadFile || status == kCrashed || status == kHung || status == kOutOfMemory ||
         status == kFailed;
}

std::string to_line(const BatchRecord& record) {
  JsonArray incumbents;
  for (const auto& [seconds, value] : record.incumbents) incumbents.add(JsonArray().add(seconds).add(value));
  JsonObject options;
  for (const auto& [name, value] : record.run.options) options.add(name, value);
  JsonObject machine;
  machine.add("host", record.machine.host).add("system", record.machine.system);
  machine.add("processor", record.machine.processor).add("cores", record.machine.cores);
  machine.add("memory_bytes", record.machine.memory_bytes);

  JsonObject line;
  line.add("format_version", kResultFormat).add("name", record.name).add("status", record.status);
  line.add("objective", record.objective).add("bound", record.bound).add("gap", record.gap);
  line.add("seconds", record.seconds).add("nodes", count_value(record.nodes));
  line.add("iterations", count_value(record.iterations)).add("message", text_or_null(record.message));
  line.add("sense", record.maximize ? "maximize" : "minimize").add("rows", count_value(record.rows));
  line.add("columns", count_value(record.columns)).add("path", record.path);
  line.add("hash", text_or_null(record.hash)).add("solver", record.run.solver);
  line.add("version", record.run.version).add("configuration", record.run.configuration);
  line.add("seed", record.seed).add("started", record.started).add("process_seconds", record.process_seconds);
  line.add("cpu_seconds", record.cpu_seconds).add("peak_memory_bytes", record.peak_memory_bytes);
  line.add("jobs", record.jobs).add("log", text_or_null(record.log));
  line.add("solution", text_or_null(record.solution)).add("incumbents", incumbents);
  return line.add("options", options).add("machine", machine).text();
}

std::optional<BatchRecord> parse_record(std::string_view line) {
  const Json json = parse_json(line);
  if (!json.is_object()) return std::nullopt;
  const Members members(&json);
  const std::int64_t format = members.whole("format_version");
  if (format < 1) throw InputError("this is not a result of bough batch");
  if (format > kResultFormat) {
    throw InputError("the result has format " + std::to_string(format) + ", which needs a later bough");
  }
  BatchRecord record{members.text("name"), members.text("path"), members.text("hash"), members.whole("seed"),
                     read_run(members)};
  if (record.name.empty()) throw InputError("the result has no name");
  read_outcome(members, record);
  record.started = members.text("started");
  record.process_seconds = members.number("process_seconds").value_or(record.seconds);
  record.cpu_seconds = members.number("cpu_seconds").value_or(0.0);
  record.peak_memory_bytes = members.whole("peak_memory_bytes");
  record.jobs = members.whole("jobs");
  const Members machine(members.find("machine", &Json::is_object));
  record.machine = {machine.text("host"), machine.text("system"), machine.text("processor"),
                    machine.whole("cores"), machine.whole("memory_bytes")};
  record.log = members.text("log");
  record.solution = members.text("solution");
  return record;
}

bool take_answer(std::string_view printed, BatchRecord& record) {
  printed = printed.substr(0, printed.find_last_not_of(" \r\n") + 1);
  const Json json = parse_json(printed.substr(printed.rfind('\n') + 1));
  if (!json.is_object()) return false;
  try {
    BatchRecord answered = record;
    read_outcome(Members(&json), answered);
    record = std::move(answered);
    return true;
  } catch (const InputError&) {
    return false;
  }
}

void read_records(const std::string& path, const std::function<void(const StoredLine&)>& visit) {
  std::ifstream file(path, std::ios::binary);
  std::int64_t number = 0;
  for (std::string line; std::getline(file, line);) {
    ++number;
    if (line.find_first_not_of(" \t\r") == std::string::npos) continue;
    std::optional<BatchRecord> record;
    try {
      record = parse_record(line);
    } catch (const InputError& error) {
      throw FileError(FileFault::syntax, printable(path), number, error.what());
    }
    visit({number, line, record ? &*record : nullptr});
  }
  if (!file.eof())
    throw FileError(FileFault::unreadable, printable(path), 0, std::generic_category().message(errno));
}

}  // namespace bough::cli
