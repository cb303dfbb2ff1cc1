// Tables of links, and the tables of nodes and of demands that go with them.
#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>

#include "entcap/error.hpp"
#include "network/formats/attributes.hpp"
#include "network/formats/graph_import.hpp"
#include "network/formats/importers.hpp"
#include "network/formats/link_reader.hpp"
#include "network/formats/syntax.hpp"
#include "network/formats/table.hpp"
#include "network/formats/text.hpp"
#include "network/node_names.hpp"

namespace entcap {
namespace {

const std::vector<Names> link_ends = {attributes::from, attributes::to};
const std::vector<Names> carriers_ends = {attributes::a_end, attributes::z_end};

/// A header, and the names that its two ends go by.
struct LinkHeader {
  RowScanner row;
  std::vector<Names> ends;
};

/// `SiteA SiteB` is a link if it comes with numbers, stands alone, or has nodes of other rows.
bool is_a_link(const RowScanner& header) {
  const std::vector<std::string>& cells = header.cells();
  const auto is_data = [](const std::string& cell) {
    return holds_number(cell) || cell.starts_with('{');
  };
  if (std::ranges::any_of(cells, is_data)) return true;
  const auto is_in_header = [&](const std::string& cell) {
    return !cell.empty() && (cell == cells[0] || cell == cells[1]);
  };
  bool is_alone = true;
  for (RowScanner row(header.file(), header.separator()); row.next();) {
    if (row.cells() == cells || row.is_comment()) continue;
    if (std::ranges::any_of(row.cells(), is_in_header)) return true;
    is_alone = false;
  }
  return is_alone;
}

std::optional<LinkHeader> find_link_header(const TextFile& file) {
  if (const auto row = find_header(file, {link_ends})) return LinkHeader{*row, link_ends};
  const auto row = find_header(file, {carriers_ends});
  if (!row || is_a_link(*row)) return std::nullopt;
  return LinkHeader{*row, carriers_ends};
}

const std::string& required_cell(const Value& row, Names names, const char* what) {
  const Value* cell = attributes::find(row, names);
  if (cell == nullptr) row.fail(fmt::format("the row has no {}", what));
  return cell->scalar;
}

void read_with_header(const LinkHeader& header, Description& description) {
  NodesOnMention nodes(description);
  IgnoredNumbers ignored;
  LinkReader links(description, ignored);
  const auto take = [&](const Value& row) {
    links.add(row, {.from = nodes.node(required_cell(row, header.ends[0], "'from' node"), row.line),
                    .to = nodes.node(required_cell(row, header.ends[1], "'to' node"), row.line),
                    .line = row.line});
  };
  const TableRemarks remarks =
      read_rows(header.row, {header.ends, attributes::quantities_of<LinkEntry>()}, take);
  const auto is_osmid = [](const std::string& heading) { return same_word(heading, "osmid"); };
  if (std::ranges::any_of(header.row.cells(), is_osmid)) links.mark_as_osmnx();
  links.finish();
  for (const std::string& heading : remarks.unused_numbers) links.pass_over(heading);
  description.warnings.insert(description.warnings.begin(), remarks.warnings.begin(),
                              remarks.warnings.end());
}

/// Some edge lists begin with the number of nodes and the number of links, each in a row.
bool is_a_count(const RowScanner& row) {
  return row.cells().size() == 1 &&
         row.cells()[0].find_first_not_of("0123456789") == std::string::npos;
}

/// Points at the first row from `row` on that may be a link.
[[noreturn]] void refuse_without_header(RowScanner row) {
  for (RowScanner next = row; (is_a_count(row) || row.is_comment()) && next.next();) row = next;
  const bool has_number = row.cells().size() > 2 && holds_number(row.cells()[2]);
  row.fail(fmt::format(
      "not YAML, GML, GraphML or JSON, and as a table it has no header. {}",
      has_number
          ? fmt::format("The third column may be a length, a p or more. Name the columns in "
                        "a row right above the first link, such as `from{0}to{0}length_km` or "
                        "`from{0}to{0}p`",
                        row.separator())
          : "A table of links needs a row that names its columns: from, to, and p or length_km"));
}

/// The first separator that splits the first row.
RowScanner headerless_rows(const TextFile& file) {
  for (const char separator : table_separators) {
    RowScanner row(file, separator);
    while (row.next() && (row.is_comment() || is_a_count(row))) continue;
    if (row.cells().size() > 1 && row.cells().front().find('{') == std::string::npos) {
      return {file, separator};
    }
  }
  return {file, ' '};
}

/// Whether a cell is the heading of a link's end. A single letter may well be a node.
bool is_heading(const std::string& cell) {
  const auto matches = [&](std::string_view name) {
    return name.size() > 1 && same_word(name, cell);
  };
  return std::any_of(link_ends.begin(), link_ends.end(),
                     [&](Names names) { return std::any_of(names.begin(), names.end(), matches); });
}

/// Makes the messages about `value`, which was parsed from one cell, point at that cell's row.
void place(Value& value, const std::shared_ptr<const std::string>& file, std::size_t line) {
  value.file = file;
  value.line = static_cast<std::uint32_t>(line);
  for (Value& child : value.children) place(child, file, line);
}

/// Only two ends, with or without networkx's dictionary, can be read without a header: a third
/// column might be p, a length or channels.
void read_without_header(const TextFile& file, Description& description) {
  NodesOnMention nodes(description);
  IgnoredNumbers ignored;
  LinkReader links(description, ignored);
  const auto name = std::make_shared<const std::string>(file.name);
  bool has_dictionary = false;
  for (RowScanner row = headerless_rows(file); row.next();) {
    if (row.is_comment()) continue;
    const std::vector<std::string>& cells = row.cells();
    if (description.links.empty() && std::any_of(cells.begin(), cells.end(), is_heading)) {
      row.fail("the header must name the columns of both ends of a link: from and to");
    }
    has_dictionary = (cells.size() == 3 || (cells.size() > 3 && row.separator() == ',')) &&
                     cells[2].starts_with('{');
    if ((cells.size() != 2 && !has_dictionary) || cells[0].empty() || cells[1].empty()) {
      refuse_without_header(row);
    }
    const LinkEntry link{.from = nodes.node(cells[0], row.line()),
                         .to = nodes.node(cells[1], row.line()),
                         .line = row.line()};
    // Where commas part the cells, they have parted the dictionary too.
    std::string text;
    for (std::size_t i = 2; i < cells.size(); ++i) text += (i > 2 ? ", " : "") + cells[i];
    Value dictionary;
    try {
      if (has_dictionary) dictionary = parse_yaml({.text = text});
    } catch (const InputError& error) {
      row.fail(error.cause());
    }
    place(dictionary, name, row.line());
    links.add(dictionary, link);
  }
  links.finish();
  if (!has_dictionary && !description.links.empty()) {
    description.warn(description.links.front().line,
                     "no row names the columns from and to, so this first row is a link too");
  }
}

/// Slips in a table that would otherwise change the network unnoticed.
void warn_of_likely_slips(Description& description) {
  std::unordered_map<std::string, const NodeEntry*> spellings;
  for (const NodeEntry& node : description.nodes) {
    const std::string word = node.id.substr(0, node.id.size() - node.id.ends_with('.'));
    const auto [first, is_new] = spellings.emplace(lower_case(word), &node);
    if (is_new) continue;
    description.warn(node.line, fmt::format("{} and {} are spelt almost alike, but are two nodes",
                                            in_quotes(first->second->id), in_quotes(node.id)));
    break;
  }
  for (const NodeEntry& node : description.nodes) {
    if (node.id != "nan" && node.id != "NaN" && node.id != "<NA>") continue;
    description.warn(node.line,
                     in_quotes(node.id) + " is read as a node, but may mark an empty cell");
  }
  warn_of_both_directions(description);
}

}  // namespace

bool has_link_header(const TextFile& file) {
  return find_link_header(file).has_value();
}

Description describe_link_table(const TextFile& file) {
  Description description{.file = file.name};
  if (const auto header = find_link_header(file)) {
    read_with_header(*header, description);
  } else {
    read_without_header(file, description);
  }
  if (description.links.empty()) description.fail(0, "the table has no links");
  warn_of_likely_slips(description);
  return description;
}

DemandTable read_demand_table(const TextFile& file) {
  const std::optional<LinkHeader> header = find_link_header(file);
  if (!header) {
    throw InputError(file.name, 0,
                     "a table of demands needs a row that names its columns: source and target, "
                     "and any of weight, min_fidelity and max_hops");
  }
  DemandTable table{.warnings = file.warnings};
  const auto take = [&](const Value& row) {
    DemandEntry demand{.source = {required_cell(row, header->ends[0], "source"), row.line},
                       .target = {required_cell(row, header->ends[1], "target"), row.line},
                       .line = row.line};
    const attributes::Numbers numbers(row);
    for (const Quantity* quantity : attributes::quantities_of<DemandEntry>()) {
      if (const auto found = numbers.find(*quantity))
        quantity->setting->set(demand, found->number());
    }
    table.demands.push_back(std::move(demand));
  };
  const TableRemarks remarks =
      read_rows(header->row, {header->ends, attributes::quantities_of<DemandEntry>()}, take);
  if (table.demands.empty())
    throw InputError(file.name, header->row.line(), "the table has no demands");
  table.warnings.insert(table.warnings.end(), remarks.warnings.begin(), remarks.warnings.end());
  return table;
}

Description with_node_table(Description description, const TextFile& file) {
  std::optional<RowScanner> header;
  for (const Quantity* quantity : attributes::quantities_of<NodeEntry>()) {
    if (!header) header = find_header(file, {{attributes::node_name}, {quantity}});
  }
  if (!header) {
    std::string columns = "id, and lon and lat";
    for (const Setting* key : keys_of<Node>()) columns += fmt::format(" or {}", key->key());
    throw InputError(file.name, 0,
                     "a table of nodes needs a row that names its columns: " + columns);
  }
  const NodeNames names(description);
  std::vector<std::size_t> row_of(description.nodes.size());
  std::vector<std::string> unknown;
  const auto take = [&](const Value& row) {
    // A table may have both an id and a name, of which the links use one.
    const Value* name = nullptr;
    for (const std::string_view& column : attributes::node_name) {
      const Value* cell = attributes::find(row, {&column, 1});
      if (cell != nullptr && name == nullptr && names.has(cell->scalar)) name = cell;
    }
    if (name == nullptr) {
      return unknown.push_back(in_quotes(required_cell(row, attributes::node_name, "node")));
    }
    const std::size_t node = names.find({name->scalar, row.line}, "node", file.name);
    if (row_of[node] != 0) {
      row.fail(fmt::format("repeated node {}: it is also on line {}", in_quotes(name->scalar),
                           row_of[node]));
    }
    row_of[node] = row.line;
    attributes::read_node(row, description.nodes[node]);
  };
  std::vector<std::string> warnings =
      read_rows(*header, {{attributes::node_name}, attributes::quantities_of<NodeEntry>()}, take)
          .warnings;
  if (std::all_of(row_of.begin(), row_of.end(), [](std::size_t line) { return line == 0; })) {
    throw InputError(file.name, header->line(), "no row of the table names a node of the network");
  }
  if (!unknown.empty()) {
    warnings.push_back(fmt::format("{}: ignored rows for nodes that are not in the network: {}",
                                   file.name, some_of(unknown, unknown.size())));
  }
  warnings.insert(warnings.begin(), file.warnings.begin(), file.warnings.end());
  description.warnings.insert(description.warnings.end(), warnings.begin(), warnings.end());
  return description;
}

}  // namespace entcap
