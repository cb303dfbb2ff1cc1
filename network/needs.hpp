// What a reduction, a bound, a sampling design or a solver assumes. Each states its Needs, and is
// used only where they are met.
#pragma once

namespace entcap {

struct Needs {
  /// Every path is worth the same multiple of its product of q.
  bool product_value = false;
  bool one_demand = false;
  /// A snapshot's value never falls when a pair is added. The optimum has this; a policy need not.
  bool monotone = false;

  /// `given` has the members set that hold.
  constexpr bool met_by(const Needs& given) const {
    return (!product_value || given.product_value) && (!one_demand || given.one_demand) &&
           (!monotone || given.monotone);
  }
};

}  // namespace entcap
