// The ceilings as the program prints them. docs/commands.md describes the fields.
//
//   std::cout << entcap::ceilings_text(question, entcap::ceilings_of(question));
#pragma once

#include <string>

#include "entcap/ceilings.hpp"

namespace entcap {

std::string ceilings_text(const Question& question, const Ceilings& ceilings);
/// One object and a line end: the fields of capacity_json(), and then the ceilings.
std::string ceilings_json(const Question& question, const Ceilings& ceilings);

}  // namespace entcap
