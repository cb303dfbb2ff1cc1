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

void ArcGraph::assign(const ArcGraph& whole, std::span<const int> pairs) {
  links_ = whole.links_;
  first_.resize(whole.first_.size());
  arcs_.resize(whole.arcs_.size());
  int kept = 0;
  for (int node = 0; node < nodes(); ++node) {
    for (const Arc& arc : whole.out(node)) {
      arcs_[kept] = arc;
      kept += pairs[arc.link()] > 0 ? 1 : 0;
    }
    first_[node + 1] = kept;
  }
}

void ArcGraph::add_loss(int node, Loss loss) {
  for (int i = first_[node]; i < first_[node + 1]; ++i) {
    Arc& arc = arcs_[i];
    arc.loss += loss;
    for (int j = first_[arc.head]; j < first_[arc.head + 1]; ++j) {
      if (arcs_[j].id == (arc.id ^ 1)) arcs_[j].loss += loss;
    }
  }
}

}  // namespace entcap
