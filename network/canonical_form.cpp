#include "network/canonical_form.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "network/formats/encoding.hpp"
#include "network/setting_table.hpp"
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
    const Network& network = question.network;
    text("source", ids_[network.source()]);
    text("target", ids_[network.target()]);
    describe_keys(question.value);
    if (question.value.function) describe(question.value.function);
    describe_keys(question.block);
    describe_keys(question);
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
    for (index_ = 0; index_ < items.size(); ++index_) {
      identify(items[index_]);
      describe_keys(items[index_]);
    }
  }

  void identify(const Node&) { text("id", ids_[index_]); }

  void identify(const Link& link) {
    text("from", ids_[link.from]);
    text("to", ids_[link.to]);
  }

  void identify(const Demand& demand) {
    text("source", ids_[demand.source]);
    text("target", ids_[demand.target]);
  }

  /// An endless time is the same as none.
  template <class Owner>
  void describe_keys(const Owner& owner) {
    static const Owner usual{};
    for (const Setting* key : keys_of<Owner>()) {
      const SettingValue value = key->get(owner);
      const bool is_usual = value == key->get(usual) || setting_number(value) == HUGE_VAL;
      if (key->traits.recorded == Setting::Recorded::never) continue;
      if (is_usual && key->traits.recorded != Setting::Recorded::always) continue;
      text(key->key(),
           setting_number(value) ? setting_text(value) : json_string(setting_text(value)));
    }
  }

  /// A function is known by its values.
  void describe(const std::function<double(double)>& function) {
    constexpr int steps = 3072;
    std::string values;
    for (int i = 0; i <= steps; ++i)
      values += fmt::format("{} ", function(0.25 + 0.75 * i / steps));
    text("function", fmt::format("\"{:016x}\"", checksum(values)));
  }

  void text(std::string_view key, std::string json) {
    visit_({list_, index_, key, std::move(json)});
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
