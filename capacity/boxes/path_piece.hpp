// A piece of the recursion in path_factoring.hpp, and its reductions.
#pragma once

#include <algorithm>
#include <bit>
#include <span>

#include "capacity/factoring/bit_set.hpp"
#include "capacity/factoring/pairs.hpp"
#include "support/hash.hpp"

namespace entcap {

using NarrowSet = factoring::BitSet<1>;
using WideSet = factoring::BitSet<4>;

/// A view: the paths and the counts live in an Arena. The last link is kept free, to stand for one
/// pair that all paths need.
template <class Set>
struct PathPiece {
  struct Path {
    Set links;
    double value;
    int demand;
  };

  /// The most valuable first.
  std::span<Path> paths;
  const factoring::Pairs** pairs = nullptr;
  int links = 0;

  /// A copy with the paths that `keep` accepts.
  template <class Keep>
  PathPiece copy(factoring::Arena& arena, const Keep& keep) const {
    Path* kept = arena.make<Path>(paths.size());
    const Path* end = std::copy_if(paths.begin(), paths.end(), kept, keep);
    return {{kept, static_cast<std::size_t>(end - kept)}, arena.copy(pairs, links), links};
  }

  Set used_links() const {
    Set used;
    for (const Path& path : paths) used |= path.links;
    return used;
  }

  /// The links of the first path, and of all paths that links join to it.
  Set first_group() const {
    Set group = paths.front().links;
    for (Set before; !(before == group);) {
      before = group;
      for (const Path& path : paths) {
        if ((path.links & group).any()) group |= path.links;
      }
    }
    return group;
  }

  /// The piece was worth the returned factor times what it is worth now.
  double reduce(factoring::Arena& arena) {
    double factor = 1;
    while (!paths.empty()) {
      const Set dropped = drop_links(arena, factor);
      if (!dropped.any() || !drop_paths(dropped)) break;
    }
    return factor;
  }

  /// Equal keys mean equal pieces.
  Key key() const {
    Key result{paths.size(), 0};
    for (const Path& path : paths) {
      result.add(mix(path.links.digest(), std::bit_cast<std::uint64_t>(path.value)) + path.demand);
    }
    for (const int link : used_links())
      result.add(mix(pairs[link]->tag, ~static_cast<std::uint64_t>(link)));
    return result;
  }

 private:
  /// With more paths than this, none is compared with the others.
  static constexpr std::size_t most_compared = 3000;

  /// Returns the links that no longer matter, and leaves them in the paths.
  Set drop_links(factoring::Arena& arena, double& factor) {
    // By link: the links that all of its paths use.
    Set* shared = arena.make<Set>(links);
    const Set used = used_links();
    Set common = used;
    for (const int link : used) shared[link] = used;
    for (const Path& path : paths) {
      common &= path.links;
      for (const int link : path.links) shared[link] &= path.links;
    }
    Set dropped;
    const int spare = links - 1;
    bool single = false;
    for (const int link : common) single = single || pairs[link]->most == 1;
    if (single) {
      // Only one path counts. The links that all paths need then just multiply the mean by their
      // chances.
      for (const int link : common) factor *= pairs[link]->at_least(1);
      for (Path& path : paths) path.links.insert(spare);
      dropped = common;
      for (const int link : used - common) {
        shared[link].insert(spare);
      }
      dropped.erase(spare);
    }
    for (const int link : used - dropped) {
      for (const int other : shared[link] - dropped) {
        if (other == link || link == spare) continue;
        const bool same_paths = other != spare && shared[other].has(link);
        if (same_paths && other < link) {
          pairs[other] = least_of(arena, *pairs[other], *pairs[link]);
        } else if (same_paths || pairs[link]->least < pairs[other]->most) {
          pairs[link] = capped(arena, *pairs[link], pairs[other]->most);
          continue;
        }
        dropped.insert(link);
        break;
      }
    }
    return dropped;
  }

  /// Takes the dropped links out of the paths, and says whether any path then became needless.
  bool drop_paths(const Set& dropped) {
    std::size_t kept = 0;
    const bool compare = paths.size() <= most_compared;
    for (Path path : paths) {
      path.links -= dropped;
      const auto beats = [&](const Path& better) { return !(better.links - path.links).any(); };
      if (!compare || std::none_of(paths.begin(), paths.begin() + kept, beats))
        paths[kept++] = path;
    }
    const bool fewer = kept < paths.size();
    paths = paths.first(kept);
    return fewer;
  }
};

}  // namespace entcap
