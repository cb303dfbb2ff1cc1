#include "network/generators.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <sstream>

#include "network/formats/attributes.hpp"
#include "network/formats/limits.hpp"
#include "network/formats/text.hpp"
#include "network/formats/value.hpp"
#include "support/random.hpp"

namespace entcap {
namespace {

constexpr double default_spacing_km = 10;
/// Every pair of a Waxman graph's nodes takes a draw.
constexpr std::size_t most_waxman_nodes = 5000;

double number_or(const Value& settings, std::string_view key, double fallback, double least,
                 double most = 1e9) {
  const Value* value = settings.find(key);
  return value != nullptr ? value->number(least, most) : fallback;
}

void add_node(Description& description, std::string id, const Value& settings) {
  description.add(NodeEntry{.id = std::move(id), .line = settings.line});
}

void add_link(Description& description, std::size_t from, std::size_t to, double length_km) {
  description.add(LinkEntry{
      .from = from, .to = to, .length_km = length_km, .line = description.nodes[from].line});
}

void set_terminals(Description& description, std::size_t source, std::size_t target) {
  description.source = Mention{description.nodes[source].id, description.nodes[source].line};
  description.target = Mention{description.nodes[target].id, description.nodes[target].line};
}

/// Puts the users `distance` hops apart, as far from the edges as they can be.
void place_about_middle(const Value& settings, std::size_t rows, std::size_t cols,
                        Description& description) {
  const Value* direction = settings.find("direction");
  if (direction != nullptr && direction->text() != "diagonal" && direction->text() != "row")
    direction->fail("direction must be diagonal or row, but is " + in_quotes(direction->text()));
  const bool along_row = direction != nullptr && direction->text() == "row";
  const Value& distance = settings.at("distance");
  const std::size_t hops = distance.whole(1, limits::nodes);
  const std::size_t down = along_row ? 0 : hops / 2;
  const std::size_t across = hops - down;
  if (down >= rows || across >= cols) {
    distance.fail(fmt::format("a distance of {} needs a grid of {} × {} at least", hops, down + 1,
                              across + 1));
  }
  const std::size_t source = (rows - 1 - down) / 2 * cols + (cols - 1 - across) / 2;
  set_terminals(description, source, source + down * cols + across);
}

void make_grid(const Value& settings, Description& description) {
  const Value* size = settings.find("size");
  if (size != nullptr && (settings.find("rows") != nullptr || settings.find("cols") != nullptr))
    size->fail("size stands for both rows and cols, so give one or the other");
  const std::size_t rows = (size != nullptr ? *size : settings.at("rows")).whole(1, limits::nodes);
  const std::size_t cols =
      (size != nullptr ? *size : settings.at("cols")).whole(rows == 1 ? 2 : 1, limits::nodes);
  const double length = number_or(settings, "length_km", default_spacing_km, 0);
  description.name = fmt::format("grid-{}x{}", rows, cols);
  for (std::size_t i = 0; i < rows * cols; ++i) {
    add_node(description, fmt::format("r{}c{}", i / cols, i % cols), settings);
  }
  for (std::size_t i = 0; i < rows * cols; ++i) {
    if (i % cols + 1 < cols) add_link(description, i, i + 1, length);
    if (i / cols + 1 < rows) add_link(description, i, i + cols, length);
  }
  set_terminals(description, 0, rows * cols - 1);
  if (settings.find("distance") != nullptr || settings.find("direction") != nullptr)
    place_about_middle(settings, rows, cols, description);
}

std::size_t chain_links(const Value& settings) {
  const Value* links = settings.find("links");
  const Value* nodes = settings.find("nodes");
  const Value* repeaters = settings.find("repeaters");
  if ((links != nullptr) + (nodes != nullptr) + (repeaters != nullptr) != 1) {
    settings.fail("chain needs exactly one of nodes, links and repeaters");
  }
  if (links != nullptr) return links->whole(1, limits::nodes - 1);
  if (nodes != nullptr) return nodes->whole(2, limits::nodes) - 1;
  return repeaters->whole(0, limits::nodes - 2) + 1;
}

void make_chain(const Value& settings, Description& description) {
  const std::size_t links = chain_links(settings);
  const Value* total = settings.find("total_km");
  if (total != nullptr && settings.find("length_km") != nullptr)
    total->fail(
        "total_km is for the whole chain and length_km for each link, so give one or the other");
  const double length = total != nullptr ? total->number(0, 1e9) / static_cast<double>(links)
                                         : number_or(settings, "length_km", default_spacing_km, 0);
  description.name = fmt::format("chain-{}", links + 1);
  add_node(description, "s", settings);
  for (std::size_t i = 1; i <= links; ++i) {
    add_node(description, i == links ? "t" : std::to_string(i), settings);
    add_link(description, i - 1, i, length);
  }
  set_terminals(description, 0, links);
}

struct Point {
  double x;
  double y;
};

double distance(const Point& a, const Point& b) {
  return std::sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

/// Adds the shortest links that make the graph connected: Prim's algorithm, in which the links
/// that are there already cost less than any other.
void connect(const std::vector<Point>& points, Description& description) {
  constexpr double linked = -1;
  const std::size_t count = points.size();
  std::vector<std::vector<std::size_t>> neighbours(count);
  for (const LinkEntry& link : description.links) {
    neighbours[link.from].push_back(link.to);
    neighbours[link.to].push_back(link.from);
  }
  std::vector<double> cost(count, HUGE_VAL);
  std::vector<std::size_t> via(count);
  std::vector<std::size_t> outside(count - 1);
  std::iota(outside.begin(), outside.end(), 1);
  for (std::size_t last = 0; !outside.empty();) {
    for (const std::size_t node : neighbours[last]) cost[node] = linked;
    for (const std::size_t node : outside) {
      const double length = distance(points[last], points[node]);
      if (length < cost[node]) via[node] = last;
      cost[node] = std::min(cost[node], length);
    }
    const auto next = std::min_element(outside.begin(), outside.end(),
                                       [&](auto a, auto b) { return cost[a] < cost[b]; });
    last = *next;
    outside.erase(next);
    if (cost[last] != linked) add_link(description, via[last], last, cost[last]);
  }
}

void make_waxman(const Value& settings, Description& description) {
  const std::size_t count = settings.at("nodes").whole(2, most_waxman_nodes);
  const double alpha = number_or(settings, "alpha", 0.2, 1e-9);
  const double beta = number_or(settings, "beta", 0.6, 0, 1);
  const double size = number_or(settings, "size_km", 50, 1e-9);
  const Value* seed = settings.find("seed");
  Random random(seed != nullptr ? seed->whole(0, UINT64_MAX) : 1, 0);
  description.name = fmt::format("waxman-{}", count);
  std::vector<Point> points;
  for (std::size_t i = 0; i < count; ++i) {
    add_node(description, fmt::format("n{}", i), settings);
    points.push_back({size * random.uniform(), size * random.uniform()});
  }
  const double reach = alpha * size * std::numbers::sqrt2;
  double farthest = -1;
  for (std::size_t a = 0; a < count; ++a) {
    for (std::size_t b = a + 1; b < count; ++b) {
      const double length = distance(points[a], points[b]);
      if (random.uniform() < beta * std::exp(-length / reach)) add_link(description, a, b, length);
      if (length > farthest) set_terminals(description, a, b);
      farthest = std::max(farthest, length);
    }
  }
  connect(points, description);
}

}  // namespace

bool is_generator(std::string_view name) {
  return name == "grid" || name == "chain" || name == "waxman";
}

std::vector<std::string_view> settings_of_generator(std::string_view name) {
  using Keys = std::vector<std::string_view>;
  Keys keys = name == "grid"    ? Keys{"rows", "cols", "size", "distance", "direction", "length_km"}
              : name == "chain" ? Keys{"nodes", "links", "repeaters", "length_km", "total_km"}
                                : Keys{"nodes", "alpha", "beta", "size_km", "seed"};
  for (const Setting* key : defaulted_keys()) keys.push_back(key->key());
  return keys;
}

std::string generator_of(const Description& description) {
  for (const char* name : {"grid", "chain", "waxman"}) {
    if (description.recipe && description.recipe->find(name) != nullptr) return name;
  }
  return "";
}

Description regenerated(const Description& description, const std::vector<Value>& settings) {
  Value root = *description.recipe;
  const std::string name = generator_of(description);
  Value& shape = *std::ranges::find(root.children, root.at(name).key, &Value::key);
  const auto drop = [](Value& map, std::initializer_list<std::string_view> keys) {
    std::erase_if(map.children, [&](const Value& entry) {
      return std::ranges::any_of(keys, [&](auto key) { return same_word(entry.key, key); });
    });
  };
  for (const Value& setting : settings) {
    const std::string& key = setting.key;
    if (const Value* size = shape.find("size");
        size != nullptr && (key == "rows" || key == "cols")) {
      Value other = *size;
      other.key = key == "rows" ? "cols" : "rows";
      drop(shape, {"size"});
      shape.children.push_back(other);
    }
    if (key == "size") drop(shape, {"rows", "cols"});
    if (name == "chain" && (key == "nodes" || key == "links" || key == "repeaters"))
      drop(shape, {"nodes", "links", "repeaters"});
    if (key == "length_km" || key == "total_km") drop(shape, {"length_km", "total_km"});
    drop(shape, {key});
    shape.children.push_back(setting);
  }
  // A distance that is asked for outranks the file's own users.
  if (std::ranges::count(settings, "distance", &Value::key) > 0)
    drop(root, {"source", "target", "demands"});
  return describe_yaml(root);
}

void generate(const Value& entry, Description& description) {
  entry.check_keys(settings_of_generator(entry.key));
  if (entry.key == "grid") make_grid(entry, description);
  if (entry.key == "chain") make_chain(entry, description);
  if (entry.key == "waxman") make_waxman(entry, description);
  attributes::read_defaults(entry, description);
  const bool states_lengths = entry.key == "waxman" || entry.find("length_km") != nullptr ||
                              entry.find("total_km") != nullptr;
  for (LinkEntry& link : description.links) link.has_default_length = !states_lengths;
  // A generator's p outranks its lengths, as a default would not.
  for (LinkEntry& link : description.links) link.p = description.link_defaults.p;
  description.link_defaults.p.reset();
}

std::optional<Description> describe_generator_word(const std::string& word) {
  const std::size_t colon = word.find(':');
  const std::string name = word.substr(0, colon);
  if (colon == std::string::npos || !is_generator(name)) return std::nullopt;
  ValueBuilder builder(word);
  builder.open(Value::Kind::map, 0);
  builder.key(name, 0);
  builder.open(Value::Kind::map, 0);
  std::istringstream parts(word.substr(colon + 1));
  for (std::string part; std::getline(parts, part, ',');) {
    if (const std::size_t equals = part.find('='); equals != std::string::npos) {
      builder.entry(part.substr(0, equals), part.substr(equals + 1), 0);
    } else if (name == "grid") {
      const std::size_t cross = part.find('x');
      builder.entry("rows", part.substr(0, cross), 0);
      builder.entry("cols", cross == std::string::npos ? part : part.substr(cross + 1), 0);
    } else {
      builder.entry("nodes", part, 0);
    }
  }
  builder.close();
  builder.close();
  return describe_yaml(builder.finish());
}

}  // namespace entcap
