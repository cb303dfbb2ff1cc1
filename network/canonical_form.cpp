// Each struct is taken apart by a structured binding. A new member then stops this file from
// compiling, until it is either described or passed over on purpose.
#include "network/canonical_form.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "network/formats/encoding.hpp"
#include "support/hash.hpp"
#include "support/json_text.hpp"

namespace entcap {
namespace {

class Describer {
 public:
  Describer(const Network& network, const std::function<void(QuestionField)>& visit)
      : visit_(visit) {
    for (const Node& node : network.nodes()) ids_.push_back(json_string(valid_utf8(node.id)));
  }

  void describe(const Question& question) {
    const auto& [network, value, block, objective] = question;
    text("source", ids_[network.source()]);
    text("target", ids_[network.target()]);
    describe(value);
    describe(block);
    if (objective != Objective::total) name("objective", name_of(objective));
    describe_list("nodes", network.nodes());
    describe_list("links", network.links());
    if (network.demands() != std::vector<Demand>{{network.source(), network.target()}}) {
      describe_list("demands", network.demands());
    }
  }

 private:
  template <class Item>
  void describe_list(std::string_view list, const std::vector<Item>& items) {
    list_ = list;
    for (index_ = 0; index_ < items.size(); ++index_) describe(items[index_]);
  }

  void describe(const Node& node) {
    [[maybe_unused]] const auto& [id, q, lon, lat, swap_quality] = node;
    text("id", ids_[index_]);
    number("q", q);
    if (swap_quality != 1) number("swap_quality", swap_quality);
  }

  void describe(const Link& link) {
    [[maybe_unused]] const auto& [from, to, p, channels, length_km, fidelity] = link;
    text("from", ids_[from]);
    text("to", ids_[to]);
    number("p", p);
    number("channels", channels);
    if (fidelity != 1) number("fidelity", fidelity);
  }

  void describe(const Demand& demand) {
    const auto& [source, target, weight, min_fidelity, max_hops] = demand;
    text("source", ids_[source]);
    text("target", ids_[target]);
    number("weight", weight);
    number("min_fidelity", min_fidelity);
    number("max_hops", max_hops);
  }

  void describe(const PathValue& value) {
    const auto& [measure, min_fidelity, max_hops, function] = value;
    if (measure != Measure::pairs) name("measure", name_of(measure));
    number("min_fidelity", min_fidelity);
    number("max_hops", max_hops);
    if (!function) return;
    // A function is known by its values.
    constexpr int steps = 3072;
    std::string values;
    for (int i = 0; i <= steps; ++i)
      values += fmt::format("{} ", function(0.25 + 0.75 * i / steps));
    name("function", fmt::format("{:016x}", checksum(values)));
  }

  void describe(const Block& block) {
    [[maybe_unused]] const auto& [slots, lifetime, coherence, slot_time] = block;
    if (slots != 1) number("slots", slots);
    if (lifetime && std::isfinite(*lifetime)) number("lifetime", lifetime);
    if (coherence && std::isfinite(*coherence)) number("coherence", coherence);
  }

  void text(std::string_view key, std::string json) {
    visit_({list_, index_, key, std::move(json)});
  }
  void name(std::string_view key, std::string_view word) { text(key, fmt::format("\"{}\"", word)); }
  template <class Number>
  void number(std::string_view key, const Number& value) {
    text(key, fmt::format("{}", value));
  }
  template <class Number>
  void number(std::string_view key, const std::optional<Number>& value) {
    if (value) number(key, *value);
  }

  const std::function<void(QuestionField)>& visit_;
  std::vector<std::string> ids_;
  std::string_view list_;
  std::size_t index_ = 0;
};

}  // namespace

void for_each_field(const Question& question, const std::function<void(QuestionField)>& visit) {
  Describer(question.network, visit).describe(question);
}

std::string canonical_members(const Question& question) {
  std::string json;
  QuestionField last;
  for_each_field(question, [&](QuestionField field) {
    if (field.list != last.list) {
      json += fmt::format("{},\n\"{}\": [\n{{", last.list.empty() ? "" : "}]", field.list);
    } else if (field.index != last.index) {
      json += "},\n{";
    } else if (!json.empty()) {
      json += ", ";
    }
    json += fmt::format("\"{}\": {}", field.key, field.value);
    last = std::move(field);
  });
  return json + "}]";
}

std::uint64_t fingerprint(const Question& question) {
  return checksum(canonical_members(question));
}

bool fits_format_1(const Question& question) {
  constexpr std::array<std::string_view, 8> keys{"source", "target", "id", "q",
                                                 "from",   "to",     "p",  "channels"};
  bool fits = true;
  for_each_field(question, [&](const QuestionField& field) {
    fits = fits && std::ranges::find(keys, field.key) != keys.end();
  });
  return fits;
}

}  // namespace entcap
