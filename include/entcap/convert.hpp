// Writes any input as a network file or a picture, and sums up its size.
//
//   const entcap::NetworkSummary summary =
//       entcap::convert(entcap::NetworkSource("Abilene.gml"), "abilene.yaml", {.q = 0.9});
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "entcap/network_source.hpp"

namespace entcap {

/// A network's size at a glance.
struct NetworkSummary {
  std::size_t nodes = 0;
  std::size_t links = 0;
  std::size_t components = 0;
  /// The ids of the end users, if there is exactly one demand.
  std::optional<std::string> source;
  std::optional<std::string> target;
  /// Empty when there is no link.
  std::optional<double> p_min;
  std::optional<double> p_max;
  /// Empty above 1e15, where not every JSON reader would keep the number exact.
  std::optional<std::uint64_t> snapshots;
  double log10_snapshots = 0;
  std::vector<NamedDemand> demands;
  /// Empty when there is no link.
  std::optional<double> fidelity_min;
  std::optional<double> fidelity_max;
  /// The links' memories, purification and heralding in words; empty if all are as by default.
  std::string hardware;

  bool operator==(const NetworkSummary&) const = default;
};

NetworkSummary summary_of(const Network& network);

/// The summary as `entcap convert` prints it, for the `file` that it wrote.
std::string summary_text(const NetworkSummary& summary, const std::filesystem::path& file);
std::string summary_json(const NetworkSummary& summary, const std::filesystem::path& file);

/// Writes `file` atomically, in the format of its extension: a network file for .yaml, .yml or
/// none, and a picture for .svg, .pdf or .dot. The network may lack end users and q, whatever
/// `options` require. Throws InputError for another extension, and if `file` is the source itself.
NetworkSummary convert(const NetworkSource& source, const std::filesystem::path& file,
                       const ReadOptions& options = {});

/// What convert() would write to a file with this extension, such as ".svg".
std::string converted(const NetworkSource& source, const std::string& extension,
                      const ReadOptions& options = {});

}  // namespace entcap
