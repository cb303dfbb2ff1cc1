// From the names that files and users give to a description's nodes.
#pragma once

#include <string>
#include <unordered_map>

#include "network/description.hpp"

namespace entcap {

/// "2" for "2.0", which pandas writes once a column has an empty cell. Other ids stay as they are.
std::string as_whole_number(const std::string& id);

/// Finds nodes by id, else by label, else by the id that they have in an imported file, else by an
/// attribute such as `city`. The names 2 and 2.0 find each other, unless both are there.
class NodeNames {
 public:
  explicit NodeNames(const Description& description);

  bool has(const std::string& name) const;
  /// Throws for an unknown name, with the nearest, and for a shared one, with the candidates.
  /// `role` says what the name is for; the message points at `file` and the mention's line.
  std::size_t find(const Mention& mention, const std::string& role, const std::string& file) const;

  /// A warning, if find() takes the name from an attribute.
  std::optional<std::string> note_on(const std::string& name) const;

 private:
  std::optional<std::size_t> look_up(const std::string& name) const;
  /// Each node with an attribute of this text, and that attribute's key.
  std::vector<std::pair<std::size_t, std::string>> bearers_of(const std::string& name) const;
  [[noreturn]] void refuse(const Mention& mention, const std::string& role,
                           const std::string& file) const;

  const Description& description_;
  std::unordered_map<std::string, std::size_t> index_;
};

/// For formats in which naming a node is enough to create it.
class NodesOnMention {
 public:
  explicit NodesOnMention(Description& description) : description_(description) {}

  bool has(const std::string& id) const;
  /// The node of exactly this id.
  std::size_t declared(const std::string& id, std::size_t line);
  /// As declared(), but 2 and 2.0 are one node unless both were declared.
  std::size_t node(const std::string& id, std::size_t line);

 private:
  Description& description_;
  std::unordered_map<std::string, std::size_t> index_;
  /// The same, by as_whole_number().
  std::unordered_map<std::string, std::size_t> by_number_;
  bool has_warned_ = false;
};

/// Gives each imported node its id: the label if it alone has it, `label#file_id` if others share
/// it, and the file's id if it has none.
void assign_ids(Description& description);

}  // namespace entcap
