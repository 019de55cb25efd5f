#include <optional>

#include "bough/model_file.h"
#include "bough/output_file.h"
#include "input/entry_order.h"
#include "input/model_draft.h"
#include "output/compressor.h"
#include "output/model_text.h"

namespace bough {
namespace {

void check_size(double value, std::string_view what) {
  if (std::abs(value) >= io::kInfiniteBound) {
    throw InputError(
        fmt::format("cannot write the {} {}: in a file, sizes from 1e20 are infinite", what, value));
  }
}

// Sorts by `major` and keeps the order within it, adds up the entries at one position, and drops the zeros.
std::vector<Entry> merged(const std::vector<Entry>& entries, int Entry::*major, std::size_t majors,
                          int Entry::*minor, std::size_t minors) {
  std::vector<Entry> result = io::sorted_by(major, majors, entries);
  std::vector<std::size_t> last(minors, result.size());
  for (std::size_t k = 0; k < result.size(); ++k) {
    std::size_t& earlier = last[result[k].*minor];
    if (earlier < k && result[earlier].*major == result[k].*major) {
      result[earlier].value += std::exchange(result[k].value, 0.0);
    } else {
      earlier = k;
    }
  }
  std::erase_if(result, [](const Entry& entry) { return entry.value == 0.0; });
  return result;
}

void check_expressible(const io::ModelToWrite& source, ModelFormat format) {
  const Model& model = source.model;
  if (model.hessian_product.multiply)
    throw InputError("cannot write a Hessian that is given as a product function");
  check_size(model.offset, "objective constant");
  const auto check_limits = [](double lower, double upper) {
    check_size(std::max(lower, 0.0), "lower limit");
    check_size(std::min(upper, 0.0), "upper limit");
  };
  for (const Column& column : model.columns) {
    check_size(column.cost, "cost");
    check_limits(column.lower, column.upper);
  }
  for (const Row& row : model.rows) check_limits(row.lower, row.upper);
  for (const Entry& entry : source.matrix) check_size(entry.value, "coefficient");
  for (const Entry& entry : source.hessian) {
    check_size(format == ModelFormat::lp && entry.row != entry.column ? 2 * entry.value : entry.value,
               "quadratic coefficient");
  }
  for (const SpecialOrderedSet& set : model.special_ordered_sets) {
    for (const Term& member : set.members) check_size(member.value, "weight");
    if (const std::optional<double> tie = io::tied_weight(set)) {
      throw InputError(fmt::format("cannot write an SOS2 set in which two members have the weight {}", *tie));
    }
  }
  std::vector<bool> switched(model.rows.size());
  for (const Indicator& indicator : model.indicators) {
    if (switched[indicator.row])
      throw InputError(fmt::format("cannot write row {}, which has two indicators",
                                   io::quote(source.names.row(indicator.row))));
    switched[indicator.row] = true;
  }
}

// An MPS range can be neither negative nor infinite. Gives such a row's upper limit a row of its own.
std::optional<Model> with_odd_ranges_split(const Model& model, io::Diagnostics& diagnostics) {
  const auto is_odd = [](const Row& row) {
    const bool finite = std::isfinite(io::as_bound(row.lower)) && std::isfinite(io::as_bound(row.upper));
    return finite && (row.lower > row.upper || row.upper - row.lower >= io::kInfiniteBound / 2);
  };
  if (std::none_of(model.rows.begin(), model.rows.end(), is_odd)) return std::nullopt;
  Model split = model;
  std::vector<int> twin(model.rows.size(), -1);
  for (std::size_t i = 0; i < model.rows.size(); ++i) {
    const Row& row = model.rows[i];
    if (!is_odd(row)) continue;
    const std::string name = row.name.empty() ? fmt::format("R{}", i + 1) : row.name;
    diagnostics.warn("split rows", 0, [&] {
      return fmt::format("row {} is written as two, because no MPS range reaches from {} to {}",
                         io::quote(name), row.lower, row.upper);
    });
    split.rows[i].upper = kInfinity;
    twin[i] = split.add_row({.upper = row.upper, .name = name + "_upper"});
  }
  for (const Entry& entry : model.matrix) {
    if (twin[entry.row] >= 0) split.matrix.push_back({twin[entry.row], entry.column, entry.value});
  }
  for (const Indicator& indicator : model.indicators) {
    if (twin[indicator.row] >= 0)
      split.indicators.push_back({twin[indicator.row], indicator.column, indicator.value});
  }
  return split;
}

void write_text(const Model& given, ModelFormat format, io::Diagnostics diagnostics, io::TextSink out) {
  validate(given);
  const bool is_mps = format == ModelFormat::mps;
  const std::optional<Model> split = is_mps ? with_odd_ranges_split(given, diagnostics) : std::nullopt;
  const Model& model = split ? *split : given;
  const std::size_t rows = model.rows.size();
  const std::size_t columns = model.columns.size();
  std::vector<Entry> triangle = model.hessian;
  for (Entry& entry : triangle) {
    if (entry.row < entry.column) std::swap(entry.row, entry.column);
  }
  const io::FileNames names(model, format, diagnostics);
  const io::ModelToWrite source{model, names,
                                is_mps ? merged(model.matrix, &Entry::column, columns, &Entry::row, rows)
                                       : merged(model.matrix, &Entry::row, rows, &Entry::column, columns),
                                merged(triangle, &Entry::column, columns, &Entry::row, columns)};
  check_expressible(source, format);
  (is_mps ? io::write_mps : io::write_lp)(source, out);
  out.flush();
  diagnostics.finish();
}

ModelFormat format_for(std::string_view path) {
  const std::string_view plain = io::without_compression_ending(path);
  return plain.size() >= 3 && io::spells(plain.substr(plain.size() - 3), ".lp") ? ModelFormat::lp
                                                                                : ModelFormat::mps;
}

}  // namespace

void write_model(const Model& model, const std::string& path, const WriteOptions& options) {
  OutputFile file(path);
  write_text(model, options.format.value_or(format_for(path)),
             {path == "-" ? "<stdout>" : path, options.on_warning},
             io::TextSink([&file](std::string_view piece) { file.write(piece); }));
  file.commit();
}

std::string format_model(const Model& model, const WriteOptions& options) {
  std::string text;
  write_text(model, options.format.value_or(ModelFormat::mps), {"model", options.on_warning},
             io::TextSink([&text](std::string_view piece) { text += piece; }));
  return text;
}

}  // namespace bough
