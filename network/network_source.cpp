#include "entcap/network_source.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "entcap/error.hpp"
#include "entcap/mention.hpp"
#include "entcap/question_advice.hpp"
#include "network/description.hpp"
#include "network/formats/encoding.hpp"
#include "network/formats/stored.hpp"
#include "network/formats/text.hpp"
#include "network/generators.hpp"
#include "network/import_advice.hpp"
#include "network/length_advice.hpp"
#include "network/setting_table.hpp"

namespace entcap {
namespace {

Description describe_file_or_word(const std::string& file_or_word) {
  if (std::error_code ignored; !std::filesystem::exists(file_or_word, ignored)) {
    if (auto generated = describe_generator_word(file_or_word)) return std::move(*generated);
  }
  return read_description(file_or_word);
}

ReadOptions without_warnings(ReadOptions options) {
  options.warn = nullptr;
  return options;
}

}  // namespace

NetworkSource::NetworkSource(const std::string& file_or_word)
    : description_(std::make_shared<const Description>(describe_file_or_word(file_or_word))) {}

NetworkSource NetworkSource::from_text(std::string_view content, const std::string& file_name) {
  NetworkSource source;
  source.description_ =
      std::make_shared<const Description>(describe_text(decode_text(content, file_name)));
  return source;
}

const std::string& NetworkSource::name() const {
  return description_->file;
}

Network NetworkSource::network(const ReadOptions& options) const {
  return build_network(*description_, options);
}

Question NetworkSource::question(const ReadOptions& options, const PathValue& value,
                                 const Block& block, Objective objective) const {
  ReadOptions reading = options;
  reading.require_complete = true;
  reading.needs_fidelities |= value.measure != Measure::pairs || value.min_fidelity > 0.25;
  Question question{network(reading), value, block, objective};
  question.block = resolve_times(block, question.network, options.warn);
  question.validate();
  if (!options.warn) return question;
  const bool is_given =
      gives_fidelity(*description_, options) || !description_->unused_fidelity.empty();
  for (const std::string& warning : warnings_about(question, is_given)) options.warn(warning);
  for (const std::string& warning : advice_on_imports(question, *description_, options))
    options.warn(warning);
  const auto& keys = keys_of<ReadOptions>();
  const auto noise = std::ranges::find_if(keys, [&](const Setting* key) {
    return key->traits.is_noise && has_value(key->get(options));
  });
  if (noise != keys.end() && !depends_on_fidelity(question)) {
    options.warn(fmt::format("{} has no effect on a count of pairs: pass {} or {}",
                             mention((*noise)->name), mention("measure"), mention("min_fidelity")));
  }
  return question;
}

std::string NetworkSource::yaml(const ReadOptions& options) const {
  return network_yaml(network(without_warnings(options)), *description_, options);
}

std::optional<std::string> NetworkSource::advice_on_length_scale(double capacity,
                                                                 const ReadOptions& options) const {
  return advice_on_capacity(capacity, network(without_warnings(options)),
                            as_built(*description_, options), options);
}

Link NetworkSource::over_fiber(const Link& link, const ReadOptions& options) const {
  check_keys_of(options);
  check_keys_of(LinkEntry{.length_km = link.length_km, .loss_db = link.loss_db});
  const Fiber fiber = fiber_of(*description_, options);
  Link laid = link;
  laid.has_default_length = false;
  fiber.set_loss(laid, link.loss_db);
  if (const std::optional<double> loss_db = fiber_loss_db(laid)) laid.p = fiber.p_at_loss(*loss_db);
  check_keys_of(link);
  if (!link.bright_state) fiber.herald(laid);
  return laid;
}

NetworkSource NetworkSource::edited(const ReadOptions& options, const Network& network) const {
  NetworkSource source;
  source.description_ =
      std::make_shared<const Description>(with_edits(*description_, options, network));
  return source;
}

std::string NetworkSource::stored() const {
  return stored_text(*description_);
}

Network load_network(const std::string& file_or_word, const ReadOptions& options) {
  return NetworkSource(file_or_word).network(options);
}

Network generate_network(const std::string& word, const ReadOptions& options) {
  const std::optional<Description> description = describe_generator_word(word);
  if (!description) {
    throw InputError(in_quotes(word) + " is no generator, such as grid:5x5, chain:10 or waxman:40");
  }
  return build_network(*description, options);
}

}  // namespace entcap
