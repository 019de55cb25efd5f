// Reads solution files. The first line that is not blank tells whose format it is.
#include <array>
#include <cmath>
#include <limits>
#include <utility>

#include "bough/solution_file.h"
#include "input/line_reader.h"
#include "input/name_index.h"
#include "input/number.h"

namespace bough::io {
namespace {

constexpr double kUnknown = std::numeric_limits<double>::quiet_NaN();
constexpr std::string_view kCbcObjective = "objective value";

// Removes the last word from `text` and returns it.
std::string_view take_last_word(std::string_view& text) {
  text = trim(text);
  std::size_t begin = text.size();
  while (begin > 0 && !is_blank(text[begin - 1])) --begin;
  const std::string_view word = text.substr(begin);
  text = trim(text.substr(0, begin));
  return word;
}

// Removes `lead`, in any case, if it opens `text`.
bool take_lead(std::string_view& text, std::string_view lead) {
  if (!opens_with(text, lead)) return false;
  text = trim(text.substr(lead.size()));
  return true;
}

// SCIP adds these columns to a model with indicators or a quadratic objective.
bool is_scip_helper(std::string_view name) {
  return name.starts_with("indslack_") || name == "qmatrixvar" || name == "quadobjvar" || name == "nlobjvar";
}

class SolutionReader {
 public:
  SolutionReader(LineReader& lines, const Model& model, Diagnostics& diagnostics)
      : lines_(&lines), model_(&model), diagnostics_(&diagnostics), listed_(model.columns.size()) {
    solution_.values.assign(model.columns.size(), kUnknown);
    for (int j = 0; j < static_cast<int>(model.columns.size()); ++j) {
      const Word name(model.columns[j].name);
      if (!name.text.empty() && columns_.find(name) < 0) columns_.insert(name, j);
    }
  }

  SolutionFile read() {
    if (!next())
      diagnostics_->fail(FileFault::truncated, at_line(std::max<std::int64_t>(lines_->lines_read(), 1)),
                         "the file is empty");
    if (text_.starts_with("<?xml") || text_.starts_with("<CPLEXSolution") || text_ == "{") {
      diagnostics_->fail(FileFault::unsupported, {line_},
                         "XML and JSON solutions are not read; expected lines of NAME VALUE");
    }
    if (spells(text_, "Model status") || text_.starts_with("# Primal solution values")) {
      read_highs();
    } else if (text_ == "Columns") {
      read_highs_table();
    } else if (opens_with(text_, "solution status:") || opens_with(text_, "objective value:") ||
               opens_with(text_, "no solution available")) {
      read_scip();
    } else if (is_letter(text_.front()) && text_.find(" - ") != std::string_view::npos &&
               text_.find(kCbcObjective) != std::string_view::npos) {
      read_cbc();
    } else {
      read_pairs();
    }
    for (std::size_t j = 0; j < listed_.size(); ++j) {
      if (lists_only_nonzeros_ && !listed_[j]) solution_.values[j] = 0.0;
    }
    return std::move(solution_);
  }

 private:
  // Moves to the next line that is not blank.
  bool next() {
    while (lines_->next(line_)) {
      text_ = trim(line_.text);
      if (!text_.empty()) return true;
    }
    return false;
  }
  void next_of(std::string_view expected) {
    if (!next()) {
      diagnostics_->fail(FileFault::truncated, at_line(lines_->lines_read()),
                         fmt::format("expected {}, but the file stops; is it complete?", expected));
    }
  }
  [[noreturn]] void fail_empty() const {
    diagnostics_->fail(FileFault::syntax, {line_, text_}, "the file says that it holds no solution");
  }

  [[nodiscard]] double finite(std::string_view field) const {
    const std::optional<Number> number = parse_number(field);
    if (!number) diagnostics_->fail_number({line_, field});
    if (std::isinf(number->value))
      diagnostics_->fail(FileFault::number, {line_, field},
                         fmt::format("expected a finite value, found {}", quote(field)));
    return number->value;
  }
  void note_objective(std::string_view text) {
    const std::optional<Number> number = parse_number(take_word(text));
    if (number && std::isfinite(number->value)) solution_.objective = number->value;
  }

  [[nodiscard]] int find(std::string_view name) const {
    if (const int column = columns_.find(Word(name)); column >= 0) return column;
    if (name.size() < 2 || name[0] != 'C' || name[1] == '0' ||
        !std::all_of(name.begin() + 1, name.end(), is_digit))
      return -1;
    const double number = scan_number(name.substr(1), Exponent::e_only).value;
    if (number > static_cast<double>(listed_.size())) return -1;
    const int column = static_cast<int>(number) - 1;
    return model_->columns[column].name.empty() ? column : -1;
  }
  void assign(std::string_view name, std::string_view value) {
    if (name.empty())
      diagnostics_->fail(FileFault::syntax, {line_, text_}, "expected a column's name and its value");
    const int column = find(name);
    if (column < 0) {
      diagnostics_->fail(FileFault::unknown_column, {line_, name},
                         fmt::format("the model has no column {}{}", quote(name),
                                     NearestName(name).among(model_->columns).suggestion()));
    }
    if (listed_[column])
      diagnostics_->fail(FileFault::repeated_name, {line_, name},
                         fmt::format("column {} has a second value", quote(name)));
    listed_[column] = true;
    solution_.values[column] = spells(value, "unknown") ? kUnknown : finite(value);
  }
  // A name from a fixed MPS file may have blanks, so the value is the last word.
  void assign_pair(std::string_view text) {
    const std::string_view value = take_last_word(text);
    assign(text, value);
  }

  // MIPLIB's and Gurobi's formats, and plain lists.
  void read_pairs() {
    do {
      std::string_view rest = text_;
      std::string_view name = text_;
      take_last_word(name);
      if (!lists_only_nonzeros_ && take_lead(rest, "=obj=")) {
        solution_.objective = finite(rest);
        lists_only_nonzeros_ = true;
      } else if (spells(text_, "=infeas=")) {
        fail_empty();
      } else if (!text_.starts_with('#') || find(name) >= 0) {
        assign_pair(text_);
      } else if (rest = trim(rest.substr(1)); take_lead(rest, "Objective value") && take_lead(rest, "=")) {
        note_objective(rest);
      }
    } while (next());
  }

  void read_scip() {
    lists_only_nonzeros_ = true;
    do {
      std::string_view rest = text_;
      if (opens_with(rest, "no solution available")) fail_empty();
      if (take_lead(rest, "objective value:")) {
        note_objective(rest);
      } else if (!opens_with(rest, "solution status:")) {
        rest = rest.substr(0, rest.rfind("(obj:"));
        const std::string_view value = take_last_word(rest);
        if (!is_scip_helper(rest) || find(rest) >= 0) assign(rest, value);
      }
    } while (next());
  }

  // "[**] INDEX NAME VALUE DUAL". The rows may come first, and the index then starts again.
  void read_cbc() {
    lists_only_nonzeros_ = true;
    note_objective(text_.substr(text_.find(kCbcObjective) + kCbcObjective.size()));
    std::exception_ptr fault;  // in a part that may yet prove to list the rows
    bool restarted = false;
    for (double previous = -1.0; next();) {
      std::string_view rest = text_;
      take_lead(rest, "**");
      const double index = finite(take_word(rest));
      if (index <= std::exchange(previous, index) && !std::exchange(restarted, true)) {
        listed_.assign(listed_.size(), false);
        fault = nullptr;
      }
      if (fault) continue;
      std::string_view name = rest;
      const std::string_view last = take_last_word(name);
      try {
        find(name) >= 0 ? assign(name, last) : assign_pair(name);
      } catch (const FileError&) {
        fault = std::current_exception();
      }
    }
    if (fault) std::rethrow_exception(fault);
  }

  // "# Columns N", then N pairs; if N is negative, only the nonzeros, each followed by its index.
  void read_highs() {
    std::string_view rest;
    do {
      next_of("'# Columns'");
      rest = text_;
      if (text_ == "None") fail_empty();
      if (take_lead(rest, "Objective ")) note_objective(rest);
    } while (!take_lead(rest, "# Columns"));
    const double count = finite(take_word(rest));
    lists_only_nonzeros_ = count <= 0.0;
    for (std::int64_t k = 0; static_cast<double>(k) < std::abs(count); ++k) {
      next_of("another column");
      rest = text_;
      if (lists_only_nonzeros_) take_last_word(rest);
      assign_pair(rest);
    }
  }

  // "INDEX [STATUS] LOWER UPPER PRIMAL [DUAL] [TYPE] NAME"
  void read_highs_table() {
    next_of("the table's heading");
    const bool has_type = text_.find("Type") != std::string_view::npos;
    for (next_of("a column"); text_ != "Rows"; next_of("'Rows'")) {
      std::string_view rest = text_;
      take_word(rest);
      if (!is_number(take_word(rest))) take_word(rest);
      take_word(rest);
      const std::string_view value = take_word(rest);
      if (!is_number(value)) fail_empty();
      std::string_view after_dual = rest;
      if (is_number(take_word(after_dual)) && !trim(after_dual).empty()) rest = after_dual;
      if (has_type) take_word(rest);
      assign(trim(rest), value);
    }
    while (next()) {
      if (std::string_view rest = text_; take_lead(rest, "Objective value:")) note_objective(rest);
    }
  }

  LineReader* lines_;
  const Model* model_;
  Diagnostics* diagnostics_;
  NameIndex<Column> columns_{model_->columns};
  std::vector<bool> listed_;
  SolutionFile solution_;
  bool lists_only_nonzeros_ = false;
  Line line_;
  std::string_view text_;  // of line_, trimmed
};

SolutionFile read(std::unique_ptr<ByteSource> source, const std::string& name, const Model& model,
                  const ReadLimits& limits, const WarningHandler& on_warning) {
  Diagnostics diagnostics(name, on_warning);
  LineReader lines(std::move(source), limits, diagnostics);
  SolutionFile solution = SolutionReader(lines, model, diagnostics).read();
  lines.verify_rest();
  diagnostics.finish();
  return solution;
}

}  // namespace
}  // namespace bough::io

namespace bough {

SolutionFile read_solution(const std::string& path, const Model& model, const ReadLimits& limits,
                           const WarningHandler& on_warning) {
  return io::read(io::open_file(path), io::display_name(path), model, limits, on_warning);
}

SolutionFile parse_solution(std::string_view bytes, const std::string& name, const Model& model,
                            const ReadLimits& limits, const WarningHandler& on_warning) {
  return io::read(io::open_memory(bytes), name, model, limits, on_warning);
}

}  // namespace bough
