#pragma once

#include <cstddef>
#include <numeric>
#include <span>
#include <vector>

#include "entcap/network.hpp"

namespace entcap {

/// Both directions of each link: arc 2i runs along link i, and arc 2i + 1 back.
class LinkArcs {
 public:
  explicit LinkArcs(const Network& network) : first_(network.nodes().size() + 1) {
    for (const Link& link : network.links()) heads_.insert(heads_.end(), {link.to, link.from});
    for (const std::size_t node : heads_) ++first_[node];
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
    by_tail_.resize(heads_.size());
    for (std::size_t arc = heads_.size(); arc-- > 0;) by_tail_[--first_[head(arc ^ 1)]] = arc;
  }

  std::size_t head(std::size_t arc) const { return heads_[arc]; }
  std::span<const std::size_t> out_of(std::size_t node) const {
    return {by_tail_.data() + first_[node], by_tail_.data() + first_[node + 1]};
  }

 private:
  std::vector<std::size_t> heads_;
  std::vector<std::size_t> first_;
  std::vector<std::size_t> by_tail_;
};

}  // namespace entcap
