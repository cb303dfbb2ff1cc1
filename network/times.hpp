// Times as people type them, and how the table of settings keeps them in a Block.
#pragma once

#include <optional>
#include <string_view>

#include "entcap/question.hpp"
#include "entcap/settings.hpp"

namespace entcap {

/// The seconds of a number with the unit s, ms, us or ns, such as "20ms". Other text gives nothing.
std::optional<double> seconds_in(std::string_view text);

/// For the row `name`: a number goes to `slots`, and text with a unit to `seconds`.
Setting::Member wait_member(std::string_view name, std::optional<double> Block::*slots,
                            std::optional<double> Block::*seconds);
/// This takes a number of seconds, text with a unit, or "auto".
Setting::Member slot_time_member();

}  // namespace entcap
