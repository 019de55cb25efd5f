#include "output/file_names.h"

#include "input/name_index.h"
#include "lp/reader.h"

namespace bough::io {
namespace {

// CPLEX and Gurobi take 255 bytes. A new name is shorter, to leave room for its endings.
constexpr std::size_t kLongestName = 255;
constexpr std::size_t kLongestStem = 230;

bool is_lp_keyword(std::string_view name) {
  return spells_any(name, "min", "minimize", "minimise", "minimum", "max", "maximize", "maximise", "maximum",
                    "st", "s.t.", "st.", "s.t", "subject", "such", "lazy", "user", "bound", "bounds", "free",
                    "gen", "general", "generals", "int", "integer", "integers", "bin", "binary", "binaries",
                    "semi", "semis", "semicontinuous", "sos", "pwl", "pwlobj", "gencons", "scenario", "end");
}

// HiGHS takes these for section headers wherever they open a line.
bool is_mps_keyword(std::string_view name) {
  return spells_any(name, "'MARKER'", "NAME", "OBJSENSE", "QSECTION", "QCMATRIX", "CSECTION");
}

}  // namespace

FileNames::FileNames(const Model& model, ModelFormat format, Diagnostics& diagnostics)
    : format_(format),
      has_sets_(!model.special_ordered_sets.empty()),
      problem_(trim(model.name).substr(0, kLongestName)) {
  std::replace_if(problem_.begin(), problem_.end(), is_blank, ' ');
  for (const Column& column : model.columns) columns_.push_back({column.name});
  for (const Row& row : model.rows) rows_.push_back({row.name});
  for (const SpecialOrderedSet& set : model.special_ordered_sets) sets_.push_back({set.name});
  rows_.push_back({model.objective_name.empty() ? std::string_view(new_names_.emplace_back(unused("obj")))
                                                : model.objective_name});
  settle(columns_, "column", 'C', diagnostics);
  settle(rows_, "row", 'R', diagnostics);
  settle(sets_, "set", 'G', diagnostics);
}

std::string FileNames::unused(std::string stem) const {
  // Longer than every name that is the stem and underscores.
  std::size_t size = stem.size();
  for (const std::vector<Named>* items : {&columns_, &rows_}) {
    for (const Named& item : *items) {
      if (item.name.starts_with(stem) &&
          item.name.find_first_not_of('_', stem.size()) == std::string_view::npos) {
        size = std::max(size, item.name.size() + 1);
      }
    }
  }
  stem.resize(size, '_');
  return stem;
}

// The names that can stay are entered first, so that no new name takes one of them.
void FileNames::settle(std::vector<Named>& items, std::string_view kind, char letter,
                       Diagnostics& diagnostics) {
  NameIndex<Named> taken(items);
  std::vector<int> pending;
  for (int k = 0; k < static_cast<int>(items.size()); ++k) {
    const Word name(items[k].name);
    if (is_legal(name.text) && taken.find(name) < 0) {
      taken.insert(name, k);
    } else {
      pending.push_back(k);
    }
  }
  for (const int k : pending) {
    const std::string_view old = items[k].name;
    const std::string stem = old.empty() ? fmt::format("{}{}", letter, k + 1) : respelled(old);
    std::string name = stem;
    for (std::size_t number = k + 1; taken.find(Word(name)) >= 0; number += items.size())
      name = fmt::format("{}_{}", stem, number);
    items[k].name = new_names_.emplace_back(std::move(name));
    taken.insert(Word(items[k].name), k);
    if (old.empty()) continue;
    diagnostics.warn("rewritten names", 0, [&] {
      return fmt::format("{} {} is written as {}, because {}", kind, quote(old), quote(items[k].name),
                         is_legal(old)                ? "that name is taken"
                         : format_ == ModelFormat::lp ? "an LP file cannot hold that name"
                                                      : "an MPS file cannot hold that name");
    });
  }
}

bool FileNames::is_legal(char c) const {
  if (is_blank(c) || c == '\x7f') return false;
  return format_ == ModelFormat::mps || is_letter(c) || is_digit(c) || !is_ascii(c) ||
         std::string_view("_(),.!\"#$%&?@`'{}|~").find(c) != std::string_view::npos;
}

bool FileNames::opens_badly(std::string_view name) const {
  if (has_sets_ && spells_any(name, "S1", "S2", "SOS")) return true;
  const char first = name.front();
  if (format_ == ModelFormat::mps) return first == '$' || first == '*' || is_mps_keyword(name);
  return is_digit(first) || first == '.' || first == ',' || opens_with(name, "inf") ||
         opens_with(name, "nan") || is_lp_keyword(name);
}

bool FileNames::is_legal(std::string_view name) const {
  if (name.empty() || name.size() > kLongestName || opens_badly(name)) return false;
  if (format_ == ModelFormat::lp && (name.ends_with(kUpperHalf) || !lookalike_hint(name).empty()))
    return false;
  return std::all_of(name.begin(), name.end(), [this](char c) { return is_legal(c); });
}

std::string FileNames::respelled(std::string_view name) const {
  const bool is_lp = format_ == ModelFormat::lp;
  const bool only_ascii = name.size() > kLongestStem || (is_lp && !lookalike_hint(name).empty());
  std::string result(name.substr(0, kLongestStem));
  for (char& c : result) {
    if (is_lp && (c == '[' || c == ']')) c = c == '[' ? '(' : ')';
    if (!is_legal(c) || (only_ascii && !is_ascii(c))) c = '_';
  }
  if (is_lp && result.ends_with(kUpperHalf)) result += '_';
  return opens_badly(result) ? fmt::format("_{}", result) : result;
}

}  // namespace bough::io
