// cuts/cut_settings.h: which families of cutting planes are separated.
#pragma once

namespace bough::engine {

struct CutSettings {
  bool gomory = true;
  bool mixed_integer_rounding = true;
  bool cover = true;
  bool flow_cover = true;
  bool clique = true;
  bool implied_bound = true;
  bool zero_half = true;
};

}  // namespace bough::engine
