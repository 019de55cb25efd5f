// --checkpoint and --resume, and a time limit that runs out while the model is read.
#include <doctest/doctest.h>

#include <csignal>
#include <filesystem>
#include <random>
#include <thread>

#include "support/process.h"
#include "support/text.h"

namespace bough::test {
namespace {

// Equality knapsacks with slack, whose proof takes thousands of nodes.
std::string market_split(int rows, int columns) {
  std::mt19937 random(1);
  std::string objective = "Minimize\n";
  std::string body = "\nSubject To\n";
  for (int i = 0; i < rows; ++i) {
    const std::string slack = " + s" + std::to_string(i);
    objective += slack;
    unsigned sum = 0;
    for (int j = 0; j < columns; ++j) {
      const unsigned weight = 1 + random() % 99;
      sum += weight;
      body += " + " + std::to_string(weight) + " x" + std::to_string(j);
    }
    body += slack + " = " + std::to_string(sum / 2) + '\n';
  }
  body += "Binaries\n";
  for (int j = 0; j < columns; ++j) body += " x" + std::to_string(j);
  return objective + body + "\nEnd\n";
}

std::string status_and_objective(const Outcome& outcome) {
  REQUIRE_MESSAGE(outcome.code == 0, outcome.err);
  return outcome.out.substr(0, outcome.out.find(",\"bound\""));
}

TEST_CASE("a killed run is resumed from its last checkpoint") {
  const ScratchFolder folder;
  const std::string model = folder.write("model.lp", market_split(4, 18));
  const std::string saved = folder.path("model.search.gz");
  for (const int signal : {SIGKILL, SIGTERM}) {
    std::filesystem::remove(saved);
    Process first({bough_path(), model, "--checkpoint", saved, "--checkpoint-interval", "0.002",
                   "--node-limit", "3000"});
    while (!std::filesystem::exists(saved)) std::this_thread::sleep_for(std::chrono::milliseconds(5));
    first.send(signal);
    CHECK(first.wait().code <= 0);
    CHECK(status_and_objective(run_bough({model, "--resume", saved, "--checkpoint", saved, "--json"})) ==
          status_and_objective(run_bough({model, "--json", "--threads", "1"})));
    CHECK_HAS(run_bough({model, "--resume", saved, "--json"}).out, "\"nodes\":0,");
  }
}

TEST_CASE("a checkpoint that cannot be used is bad input") {
  const ScratchFolder folder;
  const std::string diet = source_path("instances/diet.mps");
  const std::string saved = folder.path("saved");
  REQUIRE(run_bough({diet, "--checkpoint", saved}).code == 0);
  const auto check_refused = [](const std::string& model, const std::string& file, const std::string& why) {
    const Outcome outcome = run_bough({model, "--resume", file});
    CHECK(outcome.code == 2);
    CHECK_HAS(outcome.err, why);
  };
  check_refused(source_path("instances/warehouses.lp"), saved, "the checkpoint is of another model");
  check_refused(diet, diet, "diet.mps: this is not a checkpoint");
  check_refused(diet, folder.write("cut", read_text(saved).substr(0, 60)), "cut: the checkpoint is damaged");
  check_refused(diet, folder.path("missing"), "missing");
  CHECK(run_bough({diet, "--checkpoint", folder.path("no/folder")}).code == 1);
}

TEST_CASE("the time limit ends the reading of a large model") {
  const ScratchFolder folder;
  const Outcome outcome =
      run_bough({folder.write("large.lp", market_split(40, 500)), "--time-limit", "0", "--json"});
  CHECK_HAS(status_and_objective(outcome), "time_limit");
  CHECK_HAS(outcome.err, "while the model was being read");
}

}  // namespace
}  // namespace bough::test
