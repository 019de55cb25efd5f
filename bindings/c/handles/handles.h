// bindings/c/handles/handles.h: what the handles of bough/c_api.h hold.
#pragma once

#include <stop_token>
#include <string>
#include <vector>

#include "bough/c_api.h"
#include "bough/model_file.h"
#include "bough/options.h"
#include "bough/result.h"

struct bough_model {
  bough::Model model{};
};

struct bough_options {
  std::string preset{};
  bough::Options solving{};
  bough::ReadOptions reading{};
};

struct bough_stop {
  std::stop_source source{};
};

struct bough_arena {
  std::shared_ptr<bough::Arena> arena{};
};

struct bough_result {
  bough_summary summary{};
  std::vector<double> values{};
  std::vector<bough_activity> columns{};
  std::vector<bough_activity> rows{};
  std::vector<bough::Solution> pool{};
};
