#include "batch/result_folder.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <unordered_map>

#include "batch/child.h"
#include "batch/collection.h"
#include "bough/output_file.h"
#include "plain_text.h"

namespace bough::cli {
namespace {

[[noreturn]] void fail_to_write(const std::string& path, int error = errno) {
  throw OutputError("cannot write " + printable(path) + ": " + std::generic_category().message(error));
}

void write_all(int file, std::string_view text, const std::string& path) {
  while (!text.empty()) {
    const ssize_t count = ::write(file, text.data(), text.size());
    if (count < 0 && errno != EINTR) fail_to_write(path);
    if (count > 0) text.remove_prefix(count);
  }
}

// An OutputFile leaves its temporary file behind when its process is killed.
void remove_temporaries(const std::string& folder) {
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(folder, ignored)) {
    const std::string name = entry.path().filename();
    if (name.starts_with(".bough-") && name.ends_with(".tmp")) ::unlink(entry.path().c_str());
  }
}

// Finds the model of a plan that a stored record is about.
class ModelFinder {
 public:
  explicit ModelFinder(const std::vector<std::string>& models) : models_(models) {}

  struct Match {
    std::size_t model = 0;
    bool has_changed = false;
  };

  // The one at its path; or, if nothing is there any more, one of its name and hash that `is_wanted`.
  std::optional<Match> find(const BatchRecord& record, const std::function<bool(std::size_t)>& is_wanted) {
    if (by_path_.empty()) index();
    for (auto [at, end] = by_path_.equal_range(key_of(record.path)); at != end; ++at) {
      if (escaped(models_[at->second]) != record.path) continue;
      const std::string& hash = hash_of(at->second);
      // A file that is out of reach for now has not lost its result.
      return Match{at->second, !hash.empty() && hash != record.hash};
    }
    if (record.hash.empty() || ::access(record.path.c_str(), F_OK) == 0) return std::nullopt;
    for (auto [at, end] = by_name_.equal_range(key_of(record.name)); at != end; ++at) {
      if (is_wanted(at->second) && hash_of(at->second) == record.hash) return Match{at->second};
    }
    return std::nullopt;
  }

 private:
  static std::size_t key_of(const std::string& text) { return std::hash<std::string>{}(text); }

  void index() {
    hashes_.resize(models_.size());
    for (std::size_t k = 0; k < models_.size(); ++k) {
      by_path_.emplace(key_of(escaped(models_[k])), k);
      by_name_.emplace(key_of(escaped(model_name(models_[k]))), k);
    }
  }

  const std::string& hash_of(std::size_t model) {
    if (hashes_[model].empty()) hashes_[model] = file_hash(models_[model]);
    return hashes_[model];
  }

  const std::vector<std::string>& models_;
  std::unordered_multimap<std::size_t, std::size_t> by_path_;
  std::unordered_multimap<std::size_t, std::size_t> by_name_;
  std::vector<std::string> hashes_;
};

constexpr std::string_view kCsvHeading =
    "name,solver,configuration,seed,status,objective,bound,gap,seconds,nodes,iterations,sense,rows,columns,"
    "threads,cpu_seconds,peak_memory_bytes,reference,check,message,path,hash,version,host,started,log,"
    "solution\r\n";

std::string csv_line(const BatchRecord& record, const ReferenceCheck& check) {
  const auto count = [](std::optional<double> value) { return value ? fmt::format("{:.0f}", *value) : ""; };
  std::string line;
  for (const std::string& field : {csv_field(record.name),
                                   csv_field(record.run.solver),
                                   csv_field(record.run.configuration),
                                   std::to_string(record.seed),
                                   csv_field(record.status),
                                   exact_text(record.objective),
                                   exact_text(record.bound),
                                   exact_text(record.gap),
                                   exact_text(record.seconds),
                                   count(record.nodes),
                                   count(record.iterations),
                                   csv_field(record.maximize ? "maximize" : "minimize"),
                                   count(record.rows),
                                   count(record.columns),
                                   count(record.run.number("threads")),
                                   exact_text(record.cpu_seconds),
                                   std::to_string(record.peak_memory_bytes),
                                   exact_text(check.objective),
                                   csv_field(check.word()),
                                   csv_field(record.message),
                                   csv_field(record.path),
                                   csv_field(record.hash),
                                   csv_field(record.run.version),
                                   csv_field(record.machine.host),
                                   csv_field(record.started),
                                   csv_field(record.log),
                                   csv_field(record.solution)})
    line.append(field).append(1, ',');
  line.back() = '\r';
  return line + '\n';
}

}  // namespace

ResultFolder::ResultFolder(std::string path) : path_(std::move(path)) {
  for (const char* part : {"", "/logs", "/solutions"}) {
    std::error_code error;
    std::filesystem::create_directories(path_ + part, error);
    if (error) fail_to_write(path_ + part, error.value());
  }
  // A POSIX lock ends with its process, is not inherited by children, and works over NFS.
  const std::string lock_path = path_ + "/.lock";
  lock_ = ::open(lock_path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
  if (lock_ < 0) fail_to_write(lock_path);
  struct flock whole {};
  whole.l_type = F_WRLCK;
  if (::fcntl(lock_, F_SETLK, &whole) == 0) return;
  const int error = errno;
  ::close(lock_);
  if (error == EACCES || error == EAGAIN) throw InputError("another batch is writing to " + printable(path_));
  throw OutputError("cannot lock " + printable(lock_path) + ": " + std::generic_category().message(error));
}

ResultFolder::~ResultFolder() {
  if (results_ >= 0) ::close(results_);
  ::close(lock_);
}

std::string ResultFolder::results_path() const { return fmt::format("{}/{}", path_, kResultsName); }

std::vector<bool> ResultFolder::resume(const BatchPlan& plan,
                                       const std::function<void(const BatchRecord&)>& visit) {
  std::vector<bool> done(plan.tasks());
  std::vector<std::int64_t> unwanted;
  ModelFinder finder(plan.models());
  const auto take = [&](const StoredLine& line) {
    if (line.record == nullptr) return unwanted.push_back(line.number);
    const BatchRecord& record = *line.record;
    const RunSettings* own = plan.counterpart(record.run);
    if (own == nullptr) return;
    if (const std::string difference = record.run.difference_from(*own); !difference.empty()) {
      throw InputError(fmt::format("{} holds results of '{}' with {}; give another --out", printable(path_),
                                   own->configuration, difference));
    }
    const auto match = finder.find(record, [&](std::size_t model) {
      const std::optional<std::size_t> task = plan.task_of(model, record);
      return task && !done[*task];
    });
    if (!match) return;
    const std::optional<std::size_t> task = plan.task_of(match->model, record);
    if (match->has_changed || (task && done[*task])) return unwanted.push_back(line.number);
    if (!task) return;
    done[*task] = true;
    visit(record);
  };
  if (::access(results_path().c_str(), F_OK) == 0) read_records(results_path(), take);

  remove_temporaries(path_);
  remove_temporaries(path_ + "/solutions");
  if (!unwanted.empty()) set_aside(unwanted);
  open_results();
  return done;
}

void ResultFolder::set_aside(const std::vector<std::int64_t>& numbers) const {
  const std::string aside_path = path_ + "/set-aside.jsonl";
  OutputFile kept(results_path());
  std::string aside = end_of_file(aside_path, std::string::npos);
  read_records(results_path(), [&](const StoredLine& line) {
    if (std::binary_search(numbers.begin(), numbers.end(), line.number)) {
      aside.append(line.text).append(1, '\n');
    } else {
      kept.write(line.text);
      kept.write("\n");
    }
  });
  write_file(aside_path, aside);
  kept.commit();
  fmt::print(stderr, "bough: moved {} damaged, repeated or outdated line{} to {}\n", numbers.size(),
             numbers.size() == 1 ? "" : "s", printable(aside_path));
}

void ResultFolder::open_results() {
  const std::string path = results_path();
  results_ = ::open(path.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
  if (results_ < 0) fail_to_write(path);
  if (const std::string last = end_of_file(path, 1); !last.empty() && last != "\n")
    write_all(results_, "\n", path);
  const int folder = ::open(path_.c_str(), O_RDONLY | O_CLOEXEC);
  ::fsync(folder);  // for the file's name; not every file system can
  ::close(folder);
}

void ResultFolder::append(const BatchRecord& record) {
  write_all(results_, to_line(record) + '\n', results_path());
  is_synced_ = false;
}

void ResultFolder::sync() {
  if (!is_synced_ && ::fdatasync(results_) != 0 && errno != EINVAL) fail_to_write(results_path());
  is_synced_ = true;
}

void ResultFolder::write_csv(const Reference& reference) const {
  OutputFile file(path_ + "/results.csv");
  file.write(kCsvHeading);
  read_records(results_path(), [&](const StoredLine& line) {
    if (line.record != nullptr) file.write(csv_line(*line.record, reference.check(*line.record)));
  });
  file.commit();
}

}  // namespace bough::cli
