#include "exchange/manifest.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <bit>
#include <cmath>
#include <fstream>
#include <nlohmann/json.hpp>

#include "entcap/atomic_file.hpp"
#include "entcap/error.hpp"
#include "exchange/selection.hpp"
#include "exchange/stored_question.hpp"
#include "network/canonical_form.hpp"

namespace entcap {
namespace {

namespace fs = std::filesystem;
using Json = nlohmann::json;

/// It stands for the models too, since `collect` rebuilds them: raise it when a form changes.
constexpr int latest_version = 2;
constexpr std::string_view version_key = "entcap_export";

int bits_of(const Link& link) {
  return static_cast<int>(std::bit_width(static_cast<unsigned>(link.channels)));
}

/// Version 1 is written wherever it suffices, so that the first release can collect the export.
int version_of(const Manifest& manifest) {
  return fits_format_1(manifest.question) && manifest.form != Form::paths ? 1 : latest_version;
}

std::string fields_of(const Share& share) {
  return fmt::format(R"("snapshots": {}, "probability": {})", share.snapshots,
                     static_cast<double>(share.probability));
}

/// A JSON list with an item a line, written as it comes.
class ListWriter {
 public:
  ListWriter(std::ostream& out, std::string_view key) : out_(out) {
    out << ",\n\"" << key << "\": [";
  }
  void add(const std::string& fields) { out_ << std::exchange(separator_, ",\n") << fields; }
  void close() { out_ << ']'; }

 private:
  std::ostream& out_;
  const char* separator_ = "\n";
};

void write_models(std::ostream& out, const Manifest& manifest) {
  ListWriter models(out, "models");
  for (const ManifestModel& model : manifest.models) {
    models.add(fmt::format(R"({{"file": "{}", "snapshot": [{}], "objective_factor": {}, {}}})",
                           model.file, fmt::join(unpack(manifest.network, model.snapshot), ","),
                           model.objective_factor, fields_of(model.share)));
  }
  models.close();
}

void write_snapshots(std::ostream& out, const Manifest& manifest,
                     const std::vector<std::int32_t>& model_of) {
  const bool sampled = manifest.selection.kind == Selection::Kind::sample;
  ListWriter snapshots(out, "snapshots");
  auto model = model_of.begin();
  for_each_selected(
      manifest.question, manifest.selection, manifest.seed,
      [&](const Snapshot& snapshot, double probability) {
        snapshots.add(fmt::format(R"({{"snapshot": [{}], "weight": {}, "model": {}}})",
                                  fmt::join(snapshot, ","),
                                  sampled ? 1 / static_cast<double>(model_of.size()) : probability,
                                  *model == no_model ? "null" : std::to_string(*model)));
        return ++model != model_of.end();
      });
  snapshots.close();
}

Share read_share(const Json& json) {
  const Share share{json.at("snapshots").get<std::uint64_t>(),
                    json.at("probability").get<double>()};
  if (share.probability < 0 || share.snapshots > most_listed_snapshots) {
    throw InputError("a probability or a count of snapshots is out of range");
  }
  return share;
}

ManifestModel read_model(const Network& network, const Json& json) {
  const auto snapshot = json.at("snapshot").get<Snapshot>();
  network.validate(snapshot);
  const auto file = json.at("file").get<std::string>();
  if (fs::path(file).has_parent_path()) {
    throw InputError(fmt::format("the model '{}' lies in another folder", file));
  }
  return {file, pack(network, snapshot), json.at("objective_factor").get<double>(),
          read_share(json)};
}

/// Takes each model out of the document as soon as it is parsed, and skips the list of snapshots,
/// so that memory stays small for any export.
Manifest parse_manifest(std::istream& in) {
  using Event = Json::parse_event_t;
  Manifest manifest;
  std::string key;
  const Json root = Json::parse(in, [&](int depth, Event event, Json& value) {
    if (depth == 1 && event == Event::key) key = value.get<std::string>();
    if (depth == 1 && event == Event::value && key == version_key && value != 1 &&
        value != latest_version) {
      throw InputError(
          fmt::format("the export has version {}, and this entcap reads versions 1 and {}",
                      value.dump(), latest_version));
    }
    if (depth == 1 && event == Event::object_end && key == "network") {
      manifest.question = read_stored_question(value);
      manifest.network = in_one_slot(manifest.question).network;
    }
    if (depth == 2 && event == Event::object_end && key == "models") {
      manifest.models.push_back(read_model(manifest.network, value));
      return false;
    }
    return key != "snapshots" || depth == 0;
  });
  if (!root.contains(version_key)) throw InputError("this is not the manifest of an export");
  manifest.network.validate();
  if (root.at(version_key) != 1) check_same_fields(manifest.question, root.at("network"));
  manifest.form = form_named(root.at("form").get<std::string>());
  check_form(manifest.question, manifest.form);
  manifest.selection = parse_selection(root.at("selection").get<std::string>());
  manifest.seed = root.at("seed").get<std::uint64_t>();
  manifest.complete = root.at("complete").get<bool>();
  manifest.no_path = read_share(root.at("no_path"));

  const Share stated = read_share(root.at("total"));
  const Share total = manifest.total();
  if (total.snapshots != stated.snapshots || total.snapshots == 0 || total.probability > 1 + 1e-9 ||
      std::abs(total.probability - (manifest.complete ? 1 : stated.probability)) > 1e-9) {
    throw InputError("the models' counts or probabilities do not add up to the total");
  }
  return manifest;
}

}  // namespace

PackedSnapshot pack(const Network& network, const Snapshot& snapshot) {
  PackedSnapshot packed;
  for (std::size_t i = 0; i < snapshot.size(); ++i) {
    for (int bit = bits_of(network.links()[i]); bit-- > 0;) {
      packed.push_back(((snapshot[i] >> bit) & 1) != 0);
    }
  }
  return packed;
}

Snapshot unpack(const Network& network, const PackedSnapshot& packed) {
  Snapshot snapshot;
  auto next = packed.begin();
  for (const Link& link : network.links()) {
    int pairs = 0;
    for (int bit = bits_of(link); bit-- > 0;) pairs = 2 * pairs + (*next++ ? 1 : 0);
    snapshot.push_back(pairs);
  }
  return snapshot;
}

Share Manifest::total() const {
  Share sum = no_path;
  for (const ManifestModel& model : models) {
    sum.snapshots += model.share.snapshots;
    sum.probability += model.share.probability;
  }
  return sum;
}

fs::path manifest_path(const fs::path& folder) {
  return folder / "manifest.json";
}

void check_manifest_is_ours(const fs::path& folder) {
  std::ifstream in(manifest_path(folder));
  std::string head(64, ' ');
  in.read(head.data(), static_cast<std::streamsize>(head.size()));
  if (in.gcount() > 0 && head.find(version_key) == std::string::npos) {
    throw InputError(manifest_path(folder).string(), 0,
                     "this file is not from an export, and would be lost; choose another folder");
  }
}

void write_manifest(const fs::path& folder, const Manifest& manifest,
                    const std::vector<std::int32_t>& model_of) {
  write_atomically(manifest_path(folder), [&](std::ostream& out) {
    out << fmt::format(
               R"({{"{}": {}, "form": "{}", "selection": "{}", "seed": {}, "complete": {},)",
               version_key, version_of(manifest), name_of(manifest.form),
               to_string(manifest.selection), manifest.seed, manifest.complete)
        << "\n\"total\": {" << fields_of(manifest.total()) << "},\n\"no_path\": {"
        << fields_of(manifest.no_path) << "},\n";
    out << "\"network\": " << stored_question(manifest.question);
    write_models(out, manifest);
    write_snapshots(out, manifest, model_of);
    out << "}\n";
  });
}

Manifest read_manifest(const fs::path& folder) {
  const std::string file = manifest_path(folder).string();
  std::error_code ignored;
  std::ifstream in(file, std::ios::binary);
  if (!in || fs::is_directory(file, ignored)) {
    throw InputError(file, 0, "cannot be read; `entcap export NETWORK -o DIR` writes it");
  }
  try {
    return parse_manifest(in);
  } catch (const InputError& error) {
    throw InputError(file, 0, error.cause());
  } catch (const Json::exception& error) {
    const std::string_view what = error.what();
    throw InputError(file, 0, std::string(what.substr(what.find("] ") + 2)));
  }
}

}  // namespace entcap
