// io/mps/classic_rules.h: the further checks of the classic MpsRules. What passes them is read as usual.
#pragma once

#include "bough/model_file.h"
#include "input/diagnostics.h"
#include "mps/card.h"

namespace bough::io::mps {

// Refuses a header that is not the next in the fixed order.
void check_classic_header(const Card& card, Section current, const Diagnostics& diagnostics);

// Splits a data line by position, and refuses it unless it is exactly what its section allows.
[[nodiscard]] Card classic_card(const Line& line, Section section, MpsRules rules,
                                const Diagnostics& diagnostics);

}  // namespace bough::io::mps
