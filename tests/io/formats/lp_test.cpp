#include "io/formats/reading.h"

namespace bough::test {
namespace {

// The statements start on line 4.
std::string with_rows(const std::string& statements) { return "min\n x + y\nst\n" + statements + "\nend\n"; }

TEST_CASE("an LP file gives every part of a model") {
  const Reading read(
      "\\Problem name: demo\nMaximize\n gain: 3 x + 7 - y[0,a] - [ 2 x ^2 + 6 x * b ] / 2\nSubject To\n"
      " cap: 2 x + 1 <= 9\n -1 <= x - y[0,a] <= 4\n on: b = 0 -> x >= 2\nBounds\n 1 <= x <= 5\n y[0,a] free\n"
      "Binaries\n b\nGenerals\n x\nSemi-Continuous\n x\nSOS\n s: S2:: x:2 b:-1\nEnd\n");
  const Model expected{.sense = Sense::maximize,
                       .offset = 7,
                       .columns = {{1, 5, 3, ColumnType::semi_integer},
                                   {-kInfinity, kInfinity, -1},
                                   {0, 1, 0, ColumnType::integer}},
                       .rows = {{-kInfinity, 8}, {-1, 4}, {2, kInfinity}},
                       .matrix = {{0, 0, 2}, {1, 0, 1}, {1, 1, -1}, {2, 0, 1}},
                       .hessian = {{0, 0, -2}, {2, 0, -3}},
                       .special_ordered_sets = {{2, {{0, 2}, {2, -1}}}},
                       .indicators = {{2, 2, false}}};
  CHECK(same_model(read.model, expected));
  CHECK(read.model.name == "demo");
  CHECK(read.model.objective_name == "gain");
  CHECK(read.model.columns[1].name == "y[0,a]");
  CHECK(read.model.rows[0].name == "cap");
  CHECK(read.summary.format == ModelFormat::lp);
  CHECK(read.warnings.empty());
}

TEST_CASE("LP statements with one meaning are accepted") {
  for (const auto& [text, plain] : std::vector<std::pair<std::string, std::string>>{
           {"c:2x-y=<-3", "2 x - y <= -3"},
           {"c:\n2\nx\n+\ny\n>\n1", "2 x + y >= 1"},
           {"2 * x + - 3 y - - x == 1", "3 x - 3 y = 1"},
           {"x - x + 2e1y + 2 e1 <= 1", "20 y + 2 z <= 1"},
           {"c: 3 <= x + 1", "x >= 2"},
           {"8 >= 2 x >= 3", "3 <= 2 x <= 8"},
           {"c: 3 <= 2\n x <= 8", "3 <= 2 x <= 8"},
           {"-inf <= x <= 1e30", "x >= -infinity"},
           {"a: <= 1\nb: 0 >= -2\n0 = 0\nx <= 1", "0 x <= 1\n0 x >= -2\n0 x = 0\nx <= 1"},
           {"a: x <= 1 b: y <= 2", "x <= 1\ny <= 2"},
           {"from-a/b: x <= 1\n2nd: y <= 2", "x <= 1\ny <= 2"},
           {"end: x + st + max <= 1\nc:\nbin - gen >= 0", "x + a + b <= 1\nc - d >= 0"},
           {"x + gen + end <= 1\nbounds\ngen <= 4\ngen\n gen\nend\n",
            "x + a + b <= 1\nbounds\na <= 4\ngen\na b"},
           {"Lazy Constraints 1\n x <= 1\nUser Cuts\n y <= 2", "x <= 1\ny <= 2"},
           {"bounds\n5 >= x >= -1 -INF <= y", "bounds\nx >= -1\nx <= 5\ny free"},
           {"bounds\nx free\ny >= 1\nbin\nx y", "bounds\nx <= 1\ny = 1\ngen\nx y"},
           {"s: S1:: x:1\n y:2\nx: 3 x <= 1", "3 x <= 1\nsos\nS1 :: x : 1 y : 2"},
           {"a: x >= 1\na~upper: x <= 2\nx + y <= 3", "1 <= x <= 2\nx + y <= 3"},
           {"a: x >= 1\na~upper: y <= 2", "x >= 1\ny <= 2"},
           {"a: y = 1 -> x >= 1\na~upper: x <= 2\nbin\ny", "y = 1 -> x >= 1\nx <= 2\nbin\ny"},
       }) {
    check_same(with_rows(text), with_rows(plain));
  }
  check_same("min\nobj:\nsubject to:\nx >= 1\nend", "st\nx >= 1\nend");
  check_same("min\n end\nst\n end >= 1\nend", "min\nx\nst\nx >= 1\nend");
  check_same("max x + [x*y + y*x]/2 + [x^2]/2\nend", "max\nx + [ 2 x * y + x * x ] / 2\nend");
}

TEST_CASE("in a file by Gurobi only a blank ends a name") {
  const std::string text =
      "Minimize\n  x-1 + 2 3d + [ 2 x-1 ^2 ] / 2\nSubject To\n a:b: x-1 + t:0 >= -1\nSemi-Continuous\n "
      "3d\nSOS\n s-0: S1 :: x-1:1 t:0:2\nEnd\n";
  const Reading read("\\ LP format - for model browsing. Use MPS format to capture full model detail.\n" +
                     text);
  CHECK(same_model(
      read.model,
      parse_model("min\n a + 2 b + [ 2 a^2 ]/2\nst\na + c >= -1\nsemi\nb\nsos\nS1:: a:1 c:2\nend")));
  CHECK(has(read.warnings, "m:3: warning: 'x-1' is read as one name"));
}

TEST_CASE("faulty LP statements are refused at their line") {
  struct Case {
    std::string text;
    FileFault fault;
    std::string says;
  };
  using enum FileFault;
  for (const Case& fault : std::vector<Case>{
           {"x 2 y <= 4", syntax, "expected + or -"},
           {"x + y\nc: x <= 1", syntax, "the next line opens with 'c'"},
           {"x + <= 1", syntax, "a term after the sign"},
           {"x <= y", syntax, "expected a number"},
           {"x >= 2 - y\n + x <= 3", syntax, "only one number"},
           {"1 <= x >= 0", syntax, "both <= or both >="},
           {"x <= 3,5\n + y <= 1", number, "'3,5'; write a decimal point"},
           {"3,5 x <= 1", number, "'3,5'"},
           {"1.2.3 x <= 1", number, "'1.2.3'"},
           {"x <= nan", number, "NaN"},
           {"x + inf y <= 1", number, "finite coefficient"},
           {"x + nan <= 1", number, "finite coefficient"},
           {"1e999 x <= 1", number, "overflows"},
           {"x <= 1e999", number, "overflows"},
           {"9e19 x + 9e19 x <= 1", number, "finite coefficient"},
           {"x >= inf", number, "no value can meet"},
           {"\xe2\x88\x92x <= 1", syntax, "Unicode minus"},
           {"x\xc2\xa0+ y <= 1", syntax, "no-break space"},
           {"x * y <= 1", syntax, "quadratic term"},
           {"[ x ^ 2 ] <= 1", unsupported, "quadratic constraints"},
           {"y = 1 <-> x <= 1", unsupported, "both ways"},
           {"y = 2 -> x <= 1", syntax, "0 or 1"},
           {"y = 1 -> x <= 1", syntax, "must be binary"},
           {"s: S3:: x:1", syntax, "S1 or S2"},
           {"s: S2:: x:1 y:1", syntax, "order is undefined"},
           {"s: S1:: x:1 x:2", repeated_name, "already a member"},
           {"General Constraints\n g: x = ABS ( y )", unsupported, "not supported"},
           {"Maximize\n x", section, "one objective"},
       }) {
    check_refused(with_rows(fault.text), fault.fault, 4, fault.says);
  }
  check_refused("min\n x + [ x ^ 2 ]\nend", syntax, 2, "'/ 2'");
  check_refused("min\n x + [ x ^ 3 ] / 2\nend", syntax, 2, "exponent 2");
  check_refused("min\n x\nSubjekt To\n x >= 1", syntax, 3, "or Subject To");
  check_refused("min\n x\nst\n x <=\n\n", truncated, 5, "the file stops");
  check_refused("max: 3x + 2y;", section, 1, "lp_solve");
  check_refused("Minimize multi-objectives\n", unsupported, 1, "several objectives");
}

TEST_CASE("doubtful LP statements get a warning") {
  CHECK(has(Reading("min\n x\nst\n x >= 1").warnings, "m:4: warning: the file stops without End"));
  CHECK(has(Reading("min\n x\nend\nbin\nx").warnings, "m:4: warning: the text after End"));
  CHECK(
      has(Reading(with_rows("bounds\nx <= -1")).warnings, "m:5: warning: column 'x' has the upper bound -1"));
  CHECK(has(Reading(with_rows("flow >= 1\nbin\nflwo")).warnings, "did you mean 'flow'?"));
  CHECK(has(Reading(with_rows("c: x >= 1\nc: y >= 1")).warnings, "m:5: warning: a second row"));
  CHECK(
      has(Reading(with_rows("x + bin >= 1\ngen\nbin")).warnings, "m:6: warning: 'bin' is read as a section"));
}

TEST_CASE("an LP statement may outlast the reader's buffer") {
  std::string text = "min\nst\nc: 1 <=\n";
  for (int j = 0; j < 3000; ++j)
    text += " + x" + std::to_string(j) + " \\" + std::string(j % 500 == 0 ? 200'000 : 100, '.') + '\n';
  const Model model = parse_model(text + "<= 2\nend");
  CHECK(model.matrix.size() == 3000);
  CHECK(model.columns.back().name == "x2999");
  CHECK(model.rows[0].lower == 1);
  CHECK(model.rows[0].upper == 2);
}

}  // namespace
}  // namespace bough::test
