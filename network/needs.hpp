// What a method, a reduction, a bound, a sampling design or a solver assumes. Each states its
// Needs, and is used only for a question with those Traits.
#pragma once

#include <string_view>

namespace entcap {

/// What is known to hold of a question under a policy. Nothing holds unless it is set.
struct Traits {
  /// Every path is worth the same multiple of its product of q.
  bool product_value = false;
  bool one_demand = false;
  /// A snapshot's value never falls when a pair is added. The optimum has this; a policy need not.
  bool monotone = false;
  /// The links' counts are independent of one another.
  bool independent_links = false;
  /// A snapshot's value is a sum over paths that share no pair, and take one pair on each hop.
  bool one_pair_a_hop = false;
};

/// The last two are needed unless they are waived, so code that was written before a new kind of
/// question cannot take it by oversight.
struct Needs {
  bool product_value = false;
  bool one_demand = false;
  bool monotone = false;
  bool independent_links = true;
  bool one_pair_a_hop = true;

  /// In words, the first need that is not met. Empty if all are.
  constexpr std::string_view unmet_by(const Traits& given) const {
    if (product_value && !given.product_value) return "a value other than the product of q";
    if (one_demand && !given.one_demand) return "several demands";
    if (monotone && !given.monotone) return "a value that can fall when a pair is added";
    if (independent_links && !given.independent_links) return "links that depend on one another";
    if (one_pair_a_hop && !given.one_pair_a_hop) return "routings other than paths of single pairs";
    return {};
  }
  constexpr bool met_by(const Traits& given) const { return unmet_by(given).empty(); }
};

}  // namespace entcap
