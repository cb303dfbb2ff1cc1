// libFuzzer's entry to every reader. Any bytes must give an InputError, or a network that can be
// written and read back unchanged.
#include <cstdint>
#include <cstdlib>

#include "entcap/error.hpp"
#include "network/description.hpp"
#include "network/formats/importers.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace entcap;
  const std::string_view bytes(reinterpret_cast<const char*>(data), size);
  const ReadOptions options{.default_length_km = 1, .require_complete = false};
  constexpr const char* names[] = {"", "a.yaml", "a.json", "a.gml", "a.graphml", "a.csv"};
  try {
    with_node_table({.nodes = {{.id = "a"}, {.id = "b"}}}, decode_text(bytes, "nodes.csv"));
  } catch (const InputError&) {
    // The same bytes may yet be a network.
  }
  Description description;
  Network network;
  try {
    description = describe_text(decode_text(bytes, names[size % std::size(names)]));
    // A generator makes a huge network from a few bytes, which would only slow the search.
    if (description.nodes.size() > 1000 || description.links.size() > 1000) return 0;
    network = build_network(description, options);
  } catch (const InputError&) {
    return 0;
  }
  if (parse_network(network_yaml(network), options) != network) std::abort();
  if (parse_network(network_yaml(network, description, options), options) != network) std::abort();
  return 0;
}
