// A rate region as the program prints and draws it. docs/demands.md describes the fields.
//
//   const entcap::RateRegion region = entcap::rate_region(question);
//   entcap::write_atomically("region.svg", entcap::region_svg(question, region));
//
// A region must come with the question that it answers.
#pragma once

#include <string>

#include "entcap/region.hpp"

namespace entcap {

std::string region_text(const Question& question, const RateRegion& region);
/// One object and a line end.
std::string region_json(const Question& question, const RateRegion& region);
/// A row for each corner, between one for each demand alone.
std::string region_csv(const Question& question, const RateRegion& region);
/// The region beside plain time-sharing.
std::string region_svg(const Question& question, const RateRegion& region);

}  // namespace entcap
