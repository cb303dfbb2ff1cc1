// Every row of the table reaches every place that it should. A new row is tested without an edit.
#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "capacity/job_fields.hpp"
#include "entcap/error.hpp"
#include "entcap/experiment.hpp"
#include "entcap/mention.hpp"
#include "entcap/methods.hpp"
#include "entcap/network_source.hpp"
#include "exchange/stored_question.hpp"
#include "network/canonical_form.hpp"
#include "network/description.hpp"
#include "network/setting_table.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace entcap::test {
namespace {

/// In range, and no default.
SettingValue some_value(const Setting& key) {
  if (key.domain.type != Domain::Type::whole) return 0.375;
  return static_cast<std::uint64_t>(key.domain.least) + 2;
}

/// Of the first link, or of the repeater.
SettingValue value_in(const Network& network, const Setting& key) {
  return key.is_in<Link>() ? key.get(network.links()[0]) : key.get(network.nodes()[1]);
}

std::string chain_file(const std::string& repeater, const std::string& link) {
  return fmt::format(
      "source: s\ntarget: t\nnodes: [s, {{id: r{}}}, t]\n"
      "links: [{{from: s, to: r{}}}, {{from: r, to: t}}]\n",
      repeater, link);
}

const std::string plain_chain = chain_file("", "") + "defaults: {p: 0.5, q: 0.5}\n";

TEST_CASE("each key of links and nodes can be given in every way") {
  const Scratch scratch;
  const std::string file = scratch.write("n.yaml", plain_chain);
  for (const Setting* key : defaulted_keys()) {
    CAPTURE(key->name);
    const SettingValue value = some_value(*key);
    const std::string text = setting_text(value);
    const std::string entry = fmt::format("{}: {}", key->key(), text);
    const auto check = [&](const Network& network) { CHECK(value_in(network, *key) == value); };
    const auto check_text = [&](const std::string& content, const ReadOptions& options = {}) {
      check(parse_network(content, options));
    };
    const auto check_experiment = [&](const std::string& set) {
      const std::string content = fmt::format("network: {}\nset: {{{}}}", file, set);
      check(experiments::parse_experiment(content).question(0).network);
    };
    ReadOptions others{.source = "s", .target = "t", .p = 0.5, .q = 0.5};
    key->set(others, {});
    const bool of_link = key->is_in<Link>();
    check_text(of_link ? chain_file("", ", " + entry) + "defaults: {p: 0.5, q: 0.5}"
                       : chain_file(", " + entry, ""),
               others);
    check_text(chain_file("", "") + "defaults: {" + entry + "}", others);
    check(generate_network(fmt::format("chain:3,{}={}", key->key(), text), others));
    if (of_link) {
      check_text(fmt::format("from,to,{0}\ns,r,{1}\nr,t,{1}\n", key->key(), text), others);
    } else {
      others.nodes_table = scratch.write("n.csv", fmt::format("id,{}\nr,{}\n", key->key(), text));
      check_text(plain_chain, others);
    }
    check_text(run_entcap({"convert", file, mention(key->name), text, "-o", "-"}).out);
    check_experiment(fmt::format("{}: {}", key->name, text));
    check_experiment((of_link ? "link: {index: 0, " : "node: {id: r, ") + entry + "}");
  }
}

TEST_CASE("each key of links and nodes is checked, stored and part of the fingerprint") {
  const NetworkSource source = NetworkSource::from_text(plain_chain);
  for (const Setting* key : defaulted_keys()) {
    CAPTURE(key->name);
    ReadOptions options;
    key->set(options, some_value(*key));
    const Question question{source.network(options)};
    if (key->traits.recorded != Setting::Recorded::never) {
      CHECK(fingerprint(question) != fingerprint({source.network()}));
      const auto manifest = nlohmann::json::parse(stored_question(question));
      CHECK(read_stored_question(manifest).network == question.network);
    }
    const std::string stored = source.edited(options, question.network).stored();
    CHECK(NetworkSource::from_text(stored).network() == question.network);
    key->set(options, -1.0);
    CHECK_THROWS_WITH(source.network(options), has(std::string(key->name) + " must"));
  }
}

TEST_CASE("the canonical form and the options' fields are those of stored files") {
  Network network = parse_network(chain_file(", q: 0.5, swap_quality: 0.75", ", fidelity: 0.875") +
                                  "defaults: {p: 1}");
  network.add_demand({.source = 0, .target = 1, .min_fidelity = 0.5, .max_hops = 3});
  const Question question{
      network, {Measure::six_state, 0.6, 4}, {2, HUGE_VAL, 7, 1e-3}, Objective::fair};
  CHECK(canonical_members(question) ==
        R"("source": "s", "target": "t", "measure": "six-state", "min_fidelity": 0.6, )"
        R"("max_hops": 4, "slots": 2, "coherence": 7, "objective": "fair",
"nodes": [
{"id": "s"},
{"id": "r", "q": 0.5, "swap_quality": 0.75},
{"id": "t"}],
"links": [
{"from": "s", "to": "r", "p": 1, "channels": 1, "fidelity": 0.875},
{"from": "r", "to": "t", "p": 1, "channels": 1}],
"demands": [
{"source": "s", "target": "t", "weight": 1},
{"source": "s", "target": "r", "weight": 1, "min_fidelity": 0.5, "max_hops": 3}])");
  std::string values;
  const CapacityOptions options{.time_limit = 1,
                                .gap = 0.5,
                                .samples = 2,
                                .snapshots = 3,
                                .seed = UINT64_MAX,
                                .threads = 4,
                                .checkpoint = "c"};
  for (const JobField& field : option_fields(options)) values += field.value + ' ';
  CHECK(values == "auto paths optimal 1 0.5 2 3 18446744073709551615 0.95 not set 'c' ");
}

TEST_CASE("a setting refuses a value of the wrong kind, and wraps no number round") {
  CapacityOptions options;
  CHECK_THROWS_WITH(setting_named("seed").set(options, "many"), has("the seed must be a number"));
  CHECK_THROWS_WITH(setting_named("method").set(options, 1.0), has("method must be one of"));
  CHECK_THROWS_WITH(setting_named("sead"), has("no setting 'sead'"));
  setting_named("threads").set(options, std::uint64_t{1} << 32);
  CHECK(options.threads == INT32_MAX);
  setting_named("samples").set(options, -1.0);
  CHECK_THROWS_WITH(check_options(options), has("the number of samples must be"));
}

TEST_CASE("a command has the flag of a setting just if the table says so") {
  for (const char* command : {"capacity", "ceilings", "route", "upgrades", "plan", "region", "run",
                              "export", "collect", "convert"}) {
    const std::string help = run_entcap({"help", command}).out;
    for (const Setting& setting : settings()) {
      CAPTURE(command, setting.name);
      const std::string term = "\n  " + mention(setting.name, setting.domain.symbol);
      CHECK((help.find(term) != std::string::npos) == (setting.use_by(command) != nullptr));
    }
  }
  CHECK_THAT(run_entcap({"plan", "x", "--reach", "1", "--method", "enumerate"}).err,
             has("auto|exact|bounds|sample,"));
  CHECK_THAT(run_entcap({"route", "x", "--lifetime", "0"}).err,
             has("--lifetime needs a number above 0"));
}

TEST_CASE("each front end spells a setting in its own way") {
  const auto warning = [] { return idle_options({.method = Method::exact, .samples = 1}).at(0); };
  {
    const DialectScope python(Dialect::keywords);
    CHECK(warning() == "`samples` has no effect with `method=\"exact\"`");
    CHECK(mention("length_scale", "0.001") == "`length_scale=0.001`");
    CHECK(mention("q", "Q") == "`q`");
  }
  std::string warnings;
  experiments::parse_experiment("network: chain:3\nset: {q: 1, method: exact, samples: 1}",
                                [&](const std::string& text) { warnings += text; });
  CHECK(warnings == "`samples` has no effect with `method: exact`");
  CHECK_THROWS_WITH(experiments::parse_experiment("network: chain:3"), has("`set: {q: Q}`"));
  CHECK(warning() == "--samples has no effect with --method exact");
}

}  // namespace
}  // namespace entcap::test
