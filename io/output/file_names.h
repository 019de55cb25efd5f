// io/output/file_names.h: the names under which a model's parts are written.
//
// Invariant: within the columns, within the rows and the objective, and within the sets, the names differ,
// and the format's other readers take each as one name. A name that is already so is kept.
#pragma once

#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "bough/model_file.h"
#include "input/diagnostics.h"

namespace bough::io {

// Refers to the model's strings, so the model must outlive it.
class FileNames {
 public:
  FileNames(const Model& model, ModelFormat format, Diagnostics& diagnostics);
  FileNames(const FileNames&) = delete;
  FileNames& operator=(const FileNames&) = delete;

  [[nodiscard]] std::string_view column(int j) const { return columns_[j].name; }
  [[nodiscard]] std::string_view row(int i) const { return rows_[i].name; }
  [[nodiscard]] std::string_view objective() const { return rows_.back().name; }
  [[nodiscard]] std::string_view set(int k) const { return sets_[k].name; }
  [[nodiscard]] const std::string& problem() const { return problem_; }
  // `stem`, or a name like it, that no row or column has.
  [[nodiscard]] std::string unused(std::string stem) const;

 private:
  struct Named {
    std::string_view name;
  };

  void settle(std::vector<Named>& items, std::string_view kind, char letter, Diagnostics& diagnostics);
  [[nodiscard]] bool is_legal(char c) const;
  [[nodiscard]] bool opens_badly(std::string_view name) const;
  [[nodiscard]] bool is_legal(std::string_view name) const;
  [[nodiscard]] std::string respelled(std::string_view name) const;

  ModelFormat format_;
  bool has_sets_;
  std::string problem_;
  std::vector<Named> columns_;
  std::vector<Named> rows_;  // then the objective
  std::vector<Named> sets_;
  std::deque<std::string> new_names_;
};

}  // namespace bough::io
