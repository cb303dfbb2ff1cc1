// A network as the program takes it: a file in any format, standard input, or a generator word.
//
//   const entcap::Network grid = entcap::load_network("grid:5x5", {.p = 0.6, .q = 0.9});
//
//   const entcap::NetworkSource source("nsfnet.yaml");                 // Parse once,
//   const entcap::Network network = source.network({.channels = 2});  // and build many times.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "entcap/network_file.hpp"
#include "entcap/question.hpp"

namespace entcap {

struct Description;

/// What a file or a generator says about a network, before any override. It never changes, so
/// copies are cheap and several threads may use one at once.
class NetworkSource {
 public:
  /// Reads the file of that name, or standard input for "-". If there is no such file, the name may
  /// be a generator word, such as "grid:5x5", "chain:10" or "waxman:40,seed=2". Throws InputError.
  explicit NetworkSource(const std::string& file_or_word);

  /// Reads a file's content from memory, as parse_network() does.
  static NetworkSource from_text(std::string_view content, const std::string& file_name = "");

  /// What messages call the source.
  const std::string& name() const;

  /// Applies the overrides and the defaults.
  Network network(const ReadOptions& options = {}) const;

  /// A valid question about network(options), with the block's times resolved. It sets
  /// options.needs_fidelities if the answer depends on them, and passes warnings_about() the
  /// question to options.warn.
  Question question(const ReadOptions& options, const PathValue& value = {},
                    const Block& block = {}, Objective objective = Objective::total) const;

  /// The text of a network file for network(options). A p that follows from a length or a loss is
  /// left out, so that overrides of the fibre still apply to the file. It gives no warnings.
  std::string yaml(const ReadOptions& options = {}) const;

  /// A warning that names what would help, if `capacity` is next to nothing and that is mostly
  /// through the loss in the fibres of network(options).
  std::optional<std::string> advice_on_length_scale(double capacity,
                                                    const ReadOptions& options = {}) const;

  /// `link` with the p and the heralding that the fibre of network(options) gives to its loss_db,
  /// or else to its length, which is not scaled. A link that is not heralded so yet also gets the
  /// heralding's noise. One with neither keeps its p. Throws InputError for a value out of range.
  Link over_fiber(const Link& link, const ReadOptions& options = {}) const;

  /// A source that gives `network` with no overrides. That is network(options), which may since
  /// have got other values, other demands, and more nodes and links. A p that was left as it was
  /// still follows from its length, and a new length scale replaces the old one.
  NetworkSource edited(const ReadOptions& options, const Network& network) const;

  /// Text from which from_text() makes a source that behaves as this one does under any overrides.
  std::string stored() const;

 private:
  NetworkSource() = default;

  std::shared_ptr<const Description> description_;
};

/// NetworkSource(file_or_word).network(options).
Network load_network(const std::string& file_or_word, const ReadOptions& options = {});

/// The network of a generator word, whatever files there are. Throws InputError for other text.
Network generate_network(const std::string& word, const ReadOptions& options = {});

}  // namespace entcap
