#include "network/paths/arc_graph.hpp"

namespace entcap {

void ArcGraph::assign(int nodes, std::span<const LossyLink> links) {
  links_ = static_cast<int>(links.size());
  first_.assign(nodes + 2, 0);
  for (const LossyLink& link : links) {
    if (link.from == link.to) continue;
    ++first_[link.from + 2];
    ++first_[link.to + 2];
  }
  for (int node = 2; node < nodes + 2; ++node) first_[node] += first_[node - 1];
  arcs_.resize(first_.back());
  for (int i = 0; i < links_; ++i) {
    const LossyLink& link = links[i];
    if (link.from == link.to) continue;
    arcs_[first_[link.from + 1]++] = {link.to, 2 * i, link.loss};
    arcs_[first_[link.to + 1]++] = {link.from, 2 * i + 1, link.loss};
  }
}

}  // namespace entcap
