// Ordinary questions on several kinds of network, by the program's default method, as Markdown
// tables of each answer's half-width. Usage: bench_matrix [TABLE...]
#include <fmt/format.h>

#include <filesystem>
#include <nlohmann/json.hpp>

#include "bench/support/measure.hpp"
#include "bench/support/tables.hpp"

namespace {

using namespace entcap::bench;

struct Kind {
  const char* name;
  /// A generator, or a file of the reference data.
  std::string network;
  std::string flags;
  /// Where the file has none.
  std::string users;
};

/// Empty if the reference data is missing.
std::string network_word(const std::string& network) {
  if (network.find(':') != std::string::npos) return shell_word(network);
  const std::filesystem::path path = std::filesystem::path(ENTCAP_DATA_DIR) / network;
  return std::filesystem::exists(path) ? shell_word(path) : "";
}

struct Answer {
  std::string estimate = "no estimate";
  std::string half_width = "no estimate";
  std::string gap = "no estimate";
};

Answer answer(const std::string& network, const std::string& flags) {
  const std::string word = network_word(network);
  if (word.empty()) return {"", "", ""};
  const std::string output = output_of(
      fmt::format("{} capacity {} {} --json 2>/dev/null", shell_word(ENTCAP_PROGRAM), word, flags));
  const auto result = nlohmann::json::parse(output, nullptr, false);
  if (result.is_discarded() || result.at("capacity").is_null()) return {};
  const double capacity = result.at("capacity");
  if (result.at("exact")) return {fmt::format("{:.5g}", capacity), "exact", "0"};
  const double high = result.at("interval").at("high");
  const double width = high - result.at("interval").at("low").get<double>();
  return {fmt::format("{:.5g}", capacity), fmt::format("±{:.2f}%", 50 * width / capacity),
          fmt::format("{:.2f}%", 100 * width / high)};
}

void print_matrix() {
  const Kind kinds[] = {{"nsfnet", "networks/nsfnet.yaml"},
                        {"germany50", "networks/germany50.yaml"},
                        {"germany50-x10", "networks/germany50.yaml", "--channels 10"},
                        {"Lattice", "grid:40x40,distance=16", "--p 0.6"},
                        {"SURFnet in km", "topologies/zoo/Surfnet.gml", "--efficiency 0.5",
                         "--source Amsterdam --target Maastricht"},
                        {"Waxman", "waxman:200,beta=0.15,alpha=0.15,size_km=100", "--channels 3"}};
  const std::string key = "--fidelity 0.99 --measure bb84";
  const std::string demands = "--random-demands 5";
  const std::pair<const char*, std::string> questions[] = {
      {"Pairs", ""},
      {"Key rate", key},
      {"Least fidelity 0.85", "--fidelity 0.99 --min-fidelity 0.85"},
      {"At most 20 hops", "--max-hops 20"},
      {"20 slots, lifetime 10", "--slots 20 --lifetime 10"},
      {"Key rate, 20 slots, coherence 500", key + " --slots 20 --coherence 500"},
      {"5 demands", demands},
      {"5 demands, `fair`", demands + " --objective fair"},
      {"5 demands, key rate", demands + " " + key},
      {"`greedy`", "--policy greedy"}};
  fmt::print("\n| Question |");
  for (const Kind& kind : kinds) fmt::print(" {} |", kind.name);
  fmt::print("\n| --- |");
  for (std::size_t i = 0; i < std::size(kinds); ++i) fmt::print(" --- |");
  for (const auto& [name, flags] : questions) {
    fmt::print("\n| {} |", name);
    for (const Kind& kind : kinds) {
      const std::string all = fmt::format("{} {} {} --q 0.9 --time-limit 5", kind.flags,
                                          flags.starts_with(demands) ? "" : kind.users, flags);
      fmt::print(" {} |", answer(kind.network, all).half_width);
      std::fflush(stdout);
    }
  }
  fmt::print("\n");
}

void print_long_blocks() {
  const std::pair<const char*, const char*> rows[] = {
      {"ion-chain", "--slots 200 --coherence 1000"},
      {"ion-chain", "--slots 2000 --coherence 60000"},
      {"ion-chain", "--slots 10000 --coherence 200000"},
      {"dutch-ions", "--slots 200 --coherence 10000"},
      {"dutch-ions", "--slots 2000 --coherence 60000"},
      {"dutch-ions", "--slots 2000 --coherence 1e9"},
      {"dutch-ions", "--slots 2000"}};
  fmt::print("\n| Network | Block | Key rate | Half-width |\n| --- | --- | --- | --- |\n");
  for (const auto& [name, flags] : rows) {
    const Answer found = answer(fmt::format("networks/real/{}.yaml", name),
                                fmt::format("{} --measure bb84 --time-limit 10", flags));
    fmt::print("| {} | `{}` | {} | {} |\n", name, flags, found.estimate, found.half_width);
    std::fflush(stdout);
  }
}

void print_many_demands() {
  fmt::print(
      "\n| Network | C | Half-width in 10 s | Gap with `--risk 1e-9` in 60 s |\n| --- | --- | --- "
      "| --- |\n");
  for (int number = 1; number <= 4; ++number) {
    const std::string network = fmt::format("networks/real/qcast-{}.yaml", number);
    const Answer found = answer(network, "--time-limit 10");
    fmt::print("| qcast-{} | {} | {} | {} |\n", number, found.estimate, found.half_width,
               answer(network, "--risk 1e-9 --time-limit 60").gap);
    std::fflush(stdout);
  }
}

}  // namespace

int main(int argc, char** argv) try {
  run_tables(
      {{"matrix", print_matrix}, {"blocks", print_long_blocks}, {"demands", print_many_demands}},
      {argv + 1, argv + argc});
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 1;
}
