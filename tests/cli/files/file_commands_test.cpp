// bough convert, info and check, run as processes.
#include <doctest/doctest.h>

#include "support/process.h"
#include "support/text.h"

namespace bough::test {
namespace {

constexpr const char* kModel =
    "max\n 3 x[0] + 2 y - [ 2 y^2 ] / 2\nst\n cap: x[0] + y <= 4.5\nbounds\n x[0] <= 3\ngen\n x[0]\nend\n";

TEST_CASE("convert picks the format and the compression by the name") {
  const ScratchFolder folder;
  const std::string packed = folder.path("m.MPS.zst");
  REQUIRE(run_bough({"convert", "-", packed}, kModel).code == 0);
  CHECK(!read_text(packed).starts_with("NAME"));
  CHECK(run_bough({"convert", packed, "-"}).out.starts_with("NAME"));

  const Outcome lp = run_bough({"convert", packed, folder.path("m.lp"), "--minimize"});
  CHECK(lp.code == 0);
  CHECK(has(lp.err, "warning: column 'x[0]' is written as 'x(0)'"));
  CHECK(read_text(folder.path("m.lp")).starts_with("Minimize"));
  CHECK(run_bough({"convert", packed, "-", "--format", "lp"}).out.starts_with("Maximize"));
}

TEST_CASE("a failed convert leaves the output as it was") {
  const ScratchFolder folder;
  const std::string target = folder.write("m.mps", "old");
  const Outcome bad = run_bough({"convert", "-", target}, "min\n x y\n");
  CHECK(bad.code == 2);
  CHECK(bad.err.starts_with("<stdin>:2: expected"));
  CHECK(run_bough({"convert", "-", folder.path("m.txt")}, kModel).code == 2);
  CHECK(run_bough({"convert", "-", folder.path("no/m.mps")}, kModel).code == 1);
  CHECK(run_bough({"convert", "-"}, kModel).code == 2);
  CHECK(has(run_bough({"convert", "-", target, "--max-columns", "1"}, kModel).err, "--max-columns"));

  // A limit on the size of files fails a write as a full disk does.
  const std::string model = source_path("instances/warehouses.lp");
  CHECK(Process({"/bin/sh", "-c", R"(ulimit -f 1; exec "$0" "$@")", bough_path(), "convert", model, target})
            .wait()
            .code == 1);
  CHECK(read_text(target) == "old");
  CHECK(folder.names() == std::vector<std::string>{"m.mps"});
}

TEST_CASE("explain names the rows and bounds that conflict") {
  CHECK(run_bough({"explain", "-"}, kModel).out == "feasible\n");
  const Outcome outcome =
      run_bough({"explain", "-"},
                "min\n x\nst\n need: x + 2 y >= 9\n other: x - y <= 7\nbounds\n x <= 2\n y <= 3\nend\n");
  CHECK(outcome.code == 0);
  CHECK(outcome.out.ends_with(":\n  row 'need': x + 2 y >= 9\n  bound x <= 2\n  bound y <= 3\n"));
}

TEST_CASE("info gives sizes, kinds, ranges and convexity") {
  const Outcome info = run_bough({"info", "-"}, kModel);
  CHECK(info.code == 0);
  for (const char* part :
       {"concave (a convex problem)", "1: 1 at most", "2: 1 continuous, 1 integer", "costs        2 to 3"}) {
    CHECK_MESSAGE(has(info.out, part), info.out);
  }
  CHECK(!has(info.out, "warning"));
  CHECK(has(run_bough({"info", "-", "--minimize"}, kModel).out, "nonconvex"));
}

TEST_CASE("info names what is poorly scaled") {
  const std::string out =
      run_bough({"info", "-"}, "min\n x\nst\n on: x - 1e7 b <= 0\n tiny: 1e-6 x <= 1e12\nbin\n b\nend").out;
  CHECK(has(out, "from 1e-06 (row 'tiny', column 'x') to 1e+07 (row 'on', column 'b')"));
  CHECK(has(out, "right sides reach 1e+12 (row 'tiny')"));
  CHECK(has(out, "big-M"));
}

TEST_CASE("check exits with 0 only for a feasible solution") {
  const ScratchFolder folder;
  const std::string model = folder.write("m.lp", kModel);
  const Outcome good = run_bough({"check", model, "-"}, "=obj= 10\nx[0] 3\ny 1\n");
  CHECK(good.code == 0);
  CHECK(good.out == "feasible\nobjective 10\n");

  const Outcome bad = run_bough({"check", model, "-"}, "=obj= 1\nx[0] 3.25\ny 2\n");
  CHECK(bad.code == 1);
  CHECK(has(bad.out,
            "objective 9.75, but the file says 1\n3 violations:\n  0.75       row 'cap' is 5.25, outside "
            "[-inf, 4.5]\n"));
  CHECK(has(bad.out, "column 'x[0]' is 3.25, not an integer"));

  const Outcome partial = run_bough({"check", model, "-", "--integrality-tolerance", "0.01"}, "x[0] 1.001\n");
  CHECK(partial.code == 0);
  CHECK(has(partial.err, "no value for 1 of the 2 columns"));
  CHECK(run_bough({"check", model, "-"}, "z 1\n").code == 2);
}

TEST_CASE("check gives a fixed column its value, unless the solution gives another") {
  const ScratchFolder folder;
  const std::string model =
      folder.write("m.lp", "min\n x + 4.5 Constant\nst\n x >= 1\nbounds\n Constant = 1\nend\n");
  const Outcome omitted = run_bough({"check", model, "-"}, "# Objective value = 6.5\nx 2\n");
  CHECK(omitted.code == 0);
  CHECK(omitted.out == "feasible\nobjective 6.5\n");
  CHECK(omitted.err.empty());
  CHECK(run_bough({"check", model, "-"}, "x 2\nConstant 0\n").code == 1);
  CHECK(run_bough({"check", model, "-"}, "=obj= 2\nx 2\n").code == 1);
}

}  // namespace
}  // namespace bough::test
