// The labels of a network's picture: where each stands, and its markup.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "pictures/canvas.hpp"
#include "pictures/curve.hpp"
#include "pictures/label_placer.hpp"
#include "pictures/node_index.hpp"

namespace entcap::pictures {

struct DrawnNode {
  std::size_t index = 0;
  Position at;
  double radius = 0;
  bool is_user = false;
};

/// Add every node and line first, and then the labels, the most important first. A label that finds
/// no room is left out.
class NetworkLabels {
 public:
  /// Both must outlive this. `extent` grows to hold each label.
  NetworkLabels(const NodeIndex& nodes, double repeater_radius, Extent& extent)
      : nodes_(nodes), repeater_radius_(repeater_radius), extent_(extent) {}

  void add_node(const DrawnNode& node) { placer_.add_node(node.at, node.radius + 1); }
  /// `weight` is the harm of covering the line.
  void add_line(const Curve& curve, double weight);

  /// A label that would stand nearer to another node gets a leader.
  void label_node(const DrawnNode& node, const std::string& text);
  void label_link(const Curve& curve, double line_width, const std::string& text);

  /// To be drawn over the nodes.
  std::string markup() const;

 private:
  bool belongs_to(const Box& box, const DrawnNode& node) const;
  bool is_way_free(const DrawnNode& from, Position to) const;
  std::optional<Box> place_with_leader(const DrawnNode& node, double width);
  void write(const std::string& text, const std::optional<Box>& box, std::string_view style);

  const NodeIndex& nodes_;
  double repeater_radius_;
  Extent& extent_;
  LabelPlacer placer_;
  std::string leaders_;
  std::string texts_;
};

}  // namespace entcap::pictures
