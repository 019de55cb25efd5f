// The command's contract, tested on the built program.
#include <doctest/doctest.h>

#include <csignal>
#include <nlohmann/json.hpp>
#include <random>

#include "support/process.h"
#include "support/text.h"

namespace bough::test {
namespace {

using Json = nlohmann::json;
using Words = std::vector<std::string>;

std::string diet() { return source_path("instances/diet.mps"); }

// Parsing fails unless standard output is exactly one JSON value.
Json result_of(Words arguments, const std::string& input = "") {
  arguments.emplace_back("--json");
  const Outcome outcome = run_bough(arguments, input);
  REQUIRE_MESSAGE(outcome.code == 0, outcome.err);
  return Json::parse(outcome.out);
}

// A market split problem with slacks (Cornuéjols and Dawande, 1998): solutions are easy, and a proof is out
// of reach.
std::string endless_model() {
  constexpr int kRows = 8;
  constexpr int kColumns = 70;
  std::mt19937 random(1);
  std::string objective;
  std::string rows;
  for (int i = 0; i < kRows; ++i) {
    const std::string number = std::to_string(i);
    objective.append(" + over").append(number).append(" + under").append(number);
    unsigned long total = 0;
    for (int j = 0; j < kColumns; ++j) {
      const unsigned long weight = random() % 100;
      total += weight;
      rows += " + " + std::to_string(weight) + " x" + std::to_string(j);
    }
    rows.append(" - over")
        .append(number)
        .append(" + under")
        .append(number)
        .append(" = " + std::to_string(total / 2) + '\n');
  }
  std::string binaries;
  for (int j = 0; j < kColumns; ++j) binaries += " x" + std::to_string(j);
  return "Minimize\n" + objective + "\nSubject To\n" + rows + "Binaries\n" + binaries + "\nEnd\n";
}

// Runs the command under a line of shell, in which it is "$@".
Outcome run_in_shell(const std::string& line, const Words& arguments) {
  Words words{"/bin/sh", "-c", line, "sh", bough_path()};
  words.insert(words.end(), arguments.begin(), arguments.end());
  return Process(words).wait();
}

TEST_CASE("a person sees the size, the progress and a summary") {
  const Outcome outcome = run_bough({diet()});
  CHECK(outcome.code == 0);
  CHECK(outcome.err.empty());
  const std::string text = squeezed(outcome.out);
  CHECK(text.starts_with("DIET: minimize, 3 rows, 6 columns (6 integer), 18 nonzeros\n"));
  CHECK_HAS(text, "Nodes Open Incumbent Bound Gap Time Found by\n");
  CHECK_HAS(text, "Status optimal\nObjective 97\n");
  CHECK_HAS(text, "OATMEAL 4\nMILK 5\nPIE 2\n");
}

TEST_CASE("--json prints one object with the promised keys") {
  const Json result = result_of({"solve", diet(), "--threads", "2"});
  CHECK(result.at("status") == "optimal");
  CHECK(result.at("objective") == 97.0);
  CHECK(result.at("bound").get<double>() == doctest::Approx(97.0).epsilon(1e-4));
  CHECK(result.at("gap") <= 1e-4);
  CHECK(result.at("threads") == 2);
  for (const char* key : {"nodes", "iterations", "seconds"}) CHECK(result.at(key) >= 0);
}

TEST_CASE("the example models have their known optima") {
  for (const auto& entry : {std::pair{"warehouses.lp", 1685.0}, {"portfolio.lp", 85.40210}}) {
    const Json result =
        result_of({source_path(std::string("instances/") + entry.first), "--relative-gap", "0"});
    CHECK(result.at("status") == "optimal");
    CHECK(result.at("objective").get<double>() == doctest::Approx(entry.second).epsilon(1e-6));
  }
}

TEST_CASE("flags change the problem, and a switch does not swallow the file") {
  CHECK(result_of({"--relax", diet()}).at("objective").get<double>() == doctest::Approx(92.5));
  CHECK(result_of({"--relax", "off", diet()}).at("objective") == 97.0);
  CHECK(result_of({diet(), "--maximize"}).at("objective") == 260.0);
  CHECK(result_of({"-"}, read_text(diet())).at("objective") == 97.0);
}

TEST_CASE("a solve that ends has exit code 0, whatever its status") {
  const auto status = [](const Words& arguments, const std::string& input) {
    return result_of(arguments, input).at("status");
  };
  CHECK(status({"-"}, "Minimize\n x\nSubject To\n 2 x = 1\nGenerals\n x\nEnd\n") == "infeasible");
  CHECK(status({"-"}, "Maximize\n x\nSubject To\n x - y <= 1\nGenerals\n x\nEnd\n") == "unbounded");
  CHECK(status({diet(), "--objective-bound", "96"}, "") == "cutoff");
  CHECK(status({"-", "--first-solution"}, endless_model()) == "first_solution");
  CHECK(status({"-", "--node-limit", "20"}, endless_model()) == "node_limit");
  CHECK(status({"-", "--depth-limit", "3"}, endless_model()) == "depth_limit");
  CHECK(status({"-", "--time-limit=0.05"}, endless_model()) == "time_limit");
  CHECK(status({diet(), "--preset", "classic", "--iteration_limit", "0"}, "") == "iteration_limit");
}

TEST_CASE("--solution writes MIPLIB's format, and nothing without a solution") {
  const ScratchFolder folder;
  const std::string path = folder.path("diet.sol");
  const Json none = result_of({diet(), "--solution", path, "--objective-bound", "50"});
  CHECK(none.at("objective").is_null());
  CHECK(folder.names().empty());
  result_of({diet(), "--solution", path});
  CHECK(read_text(path) == "=obj= 97\nOATMEAL 4\nMILK 5\nPIE 2\n");
  CHECK(folder.names() == Words{"diet.sol"});
  CHECK(run_bough({diet(), "--solution", "-"}).out == read_text(path));
}

TEST_CASE("--node-log has a line for each node, in order") {
  const ScratchFolder folder;
  const Json result = result_of(
      {"-", "--node-limit", "60", "--threads", "4", "--node-log", folder.path("nodes")}, endless_model());
  std::vector<int> depths{-1};
  for (const std::string& line : lines_of(read_text(folder.path("nodes")))) {
    const Json node = Json::parse(line);
    CHECK(node.at("node") == depths.size());
    CHECK(node.at("depth") == depths.at(node.at("parent")) + 1);
    CHECK(has("open integer cutoff infeasible terminated", node.at("status").get<std::string>()));
    depths.push_back(node.at("depth"));
  }
  CHECK(depths.size() > 10);
  CHECK(result.at("nodes") == depths.size() - 1);
}

TEST_CASE("Ctrl-C and SIGTERM stop the search, and keep its best solution") {
  for (const int signal : {SIGINT, SIGTERM}) {
    const ScratchFolder folder;
    const std::string model = folder.write("endless.lp", endless_model());
    Process process({bough_path(), model, "--json", "--threads", "2", "--solution", folder.path("best.sol"),
                     "--time-limit", "300"});
    REQUIRE(process.wait_for_output("%"));  // a gap is shown once there is a solution
    process.send(signal);
    const Outcome outcome = process.wait();
    REQUIRE(outcome.code == 0);
    const Json result = Json::parse(outcome.out);
    CHECK(result.at("status") == "interrupted");
    CHECK(result.at("bound") < result.at("objective"));
    CHECK(std::stod(read_text(folder.path("best.sol")).substr(6)) == result.at("objective"));
    CHECK(run_bough({"check", model, folder.path("best.sol")}).code == 0);
  }
}

TEST_CASE("bad input or usage has exit code 2, a message, and nothing solved") {
  const ScratchFolder folder;
  const std::string broken =
      folder.write("broken.mps", "NAME\nROWS\n N COST\nCOLUMNS\n X NOSUCH 1\nENDATA\n");
  const std::string options = folder.write("my.opt", "seed = 1\nthread = 2\n");
  const std::string copy = folder.write("copy.mps", read_text(diet()));
  const std::vector<std::pair<Words, std::string>> cases{
      {{}, "Usage:"},
      {{"solve"}, "no model file"},
      {{broken}, broken + ":5: "},
      {{folder.path("absent.mps")}, "absent.mps"},
      {{diet(), diet()}, "expected one model"},
      {{diet(), "--time-limt", "3"}, "the nearest is '--time-limit'"},
      {{diet(), "--threads", "-1"}, "a whole number from 0 to 1024"},
      {{diet(), "--threads"}, "threads"},
      {{diet(), "--preset", "fast"}, "expected default or classic"},
      {{diet(), "--options", options}, options + ":2: unknown option 'thread'; the nearest is 'threads'"},
      {{diet(), "--variable-selection", "priority"}, "no priorities"},
      {{diet(), "--branch-direction", "initial"}, "no initial point"},
      {{diet(), "--priorities", options}, options + ":1: "},
      {{copy, "--solution", copy}, "would overwrite the model"},
      {{diet(), "--json", "--solution", "-"}, "only one output"},
      {{"-", "--priorities", "-"}, "only one file"},
  };
  for (const auto& entry : cases) {
    const Outcome outcome = run_bough(entry.first);
    CHECK_MESSAGE(outcome.code == 2, entry.second);
    CHECK_MESSAGE(outcome.out.empty(), entry.second);
    CHECK_HAS(outcome.err, entry.second);
  }
}

TEST_CASE("an unwritable path is refused before the solve, with exit code 1") {
  const ScratchFolder folder;
  for (const char* flag : {"--solution", "--node-log", "--output-file", "--write-options"}) {
    for (const std::string& path : {folder.path("absent/out"), folder.path(".")}) {
      const Outcome outcome = run_bough({diet(), flag, path});
      CHECK(outcome.code == 1);
      CHECK(outcome.out.empty());
      CHECK_HAS(outcome.err, "cannot write " + path);
    }
  }
}

TEST_CASE("a full disk has exit code 1, and costs neither the result nor the old file") {
  for (const char* flag : {"--solution", "--node-log", "--output-file"}) {
    const Outcome outcome = run_bough({diet(), "--preset", "classic", flag, "/dev/full", "--json"});
    CHECK(outcome.code == 1);
    CHECK_HAS(outcome.err, "cannot write /dev/full");
    CHECK(Json::parse(outcome.out).at("objective") == 97.0);
  }
  CHECK(run_in_shell(R"("$@" >/dev/full)", {diet()}).code == 1);
  CHECK(run_in_shell(R"("$@" >/dev/full)", {diet(), "--json"}).code == 1);

  const ScratchFolder folder;
  const std::string path = folder.write("diet.sol", "the old solution\n");
  const Outcome outcome =
      run_in_shell(R"((ulimit -f 0; "$@"; echo "exit $?") 2>&1 | cat)", {diet(), "--solution", path});
  CHECK_HAS(outcome.out, "exit 1");
  CHECK_HAS(squeezed(outcome.out), "Objective 97");
  CHECK(read_text(path) == "the old solution\n");
  CHECK(folder.names() == Words{"diet.sol"});
}

TEST_CASE("flags override the options file, which overrides the preset") {
  const ScratchFolder folder;
  const std::string options = folder.write("my.opt", "begin h02bbc\n max_nodes = 3\n max_iter = 77\nend\n");
  const Words flags{"--preset", "classic", "--options", options, "--node-limit", "5"};
  Words saving = flags;
  saving.insert(saving.end(), {"--write-options", folder.path("saved.opt")});
  REQUIRE(run_bough(saving).code == 0);
  const std::string saved = read_text(folder.path("saved.opt"));
  for (const char* line :
       {"\npreset = classic\n", "\nnode_limit = 5\n", "\niteration_limit = 77\n", "\n# threads = 1\n"}) {
    CHECK_HAS(saved, line);
  }
  CHECK(result_of({diet(), "--options", folder.path("saved.opt")}).at("nodes") == 5);
}

TEST_CASE("priorities from a file choose the branching variable") {
  const ScratchFolder folder;
  const std::string model =
      folder.write("two.lp", "Maximize\n x + y\nSubject To\n 2 x <= 3\n 2 y <= 5\nGenerals\n x y\nEnd\n");
  const auto first_branch = [&](const std::string& priorities) {
    result_of({model, "--preset", "classic", "--variable-selection", "priority", "--priorities", "-",
               "--node-log", folder.path("nodes")},
              priorities);
    return Json::parse(lines_of(read_text(folder.path("nodes"))).at(1)).at("variable");
  };
  CHECK(first_branch("x 1\n") == 1);
  CHECK(first_branch("x 1\ny 2\n") == 2);
}

TEST_CASE("under the classic preset, a marker integer without bounds is not binary") {
  const std::string model =
      "NAME\nROWS\n N COST\n L CAP\nCOLUMNS\n M 'MARKER' 'INTORG'\n X COST -1 CAP 2\n M 'MARKER' "
      "'INTEND'\nRHS\n B CAP 7\nENDATA\n";
  CHECK(result_of({"-"}, model).at("objective") == -1.0);
  CHECK(result_of({"-", "--preset", "classic"}, model).at("objective") == -3.0);
}

TEST_CASE("help names every option, and the reference page is the table's") {
  CHECK(run_bough({"--version"}).out.starts_with("bough 0."));
  CHECK_HAS(run_bough({"--help"}).out, "bough [solve] FILE");
  const Outcome help = run_bough({"solve", "--help"});
  CHECK(help.code == 0);
  int options = 0;
  for (std::string line : lines_of(run_bough({"options"}).out)) {
    if (line.starts_with(' ')) continue;
    std::replace(line.begin(), line.end(), '_', '-');
    CHECK_HAS(help.out, "--" + line.substr(0, line.find(' ') + 1));
    ++options;
  }
  CHECK(options > 20);
  CHECK_MESSAGE((run_bough({"options", "--markdown"}).out == read_text(source_path("docs/options.md"))),
                "run: build/bough options --markdown > docs/options.md");
}

}  // namespace
}  // namespace bough::test
