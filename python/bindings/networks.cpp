#include <fmt/format.h>
#include <fmt/ranges.h>
#include "entcap/convert.hpp"
#include "entcap/network_source.hpp"
#include "entcap/pictures.hpp"
#include "entcap/question_advice.hpp"
#include "entcap/snapshot_text.hpp"
#include "entcap/upgrades_picture.hpp"
#include "python/bindings/options.hpp"

namespace entcap::python {
namespace {

using Maybe = std::optional<double>;

py::list nodes_of(const Network& network) {
  py::list rows;
  for (const Node& node : network.nodes())
    rows.append(py::make_tuple(text_of(node.id), node.q, node.swap_quality, node.lon, node.lat));
  return rows;
}

py::list links_of(const Network& network) {
  py::list rows;
  for (const Link& link : network.links()) {
    rows.append(py::make_tuple(link.from, link.to, link.p, link.channels, link.fidelity,
                               link.length_km, link.memories, link.purify));
  }
  return rows;
}

py::list demands_of(const Network& network) {
  py::list rows;
  for (const Demand& demand : network.demands()) {
    rows.append(py::make_tuple(demand.source, demand.target, demand.weight, demand.min_fidelity,
                               demand.max_hops));
  }
  return rows;
}

void bind_link(py::module_& module) {
  py::class_<Link>(module, "Link")
      .def(py::init<>())
      .def_readwrite("u", &Link::from)
      .def_readwrite("v", &Link::to)
      .def_readwrite("p", &Link::p)
      .def_readwrite("channels", &Link::channels)
      .def_readwrite("fidelity", &Link::fidelity)
      .def_readwrite("memories", &Link::memories)
      .def_readwrite("purify", &Link::purify)
      .def_readwrite("length_km", &Link::length_km)
      .def_readwrite("loss_db", &Link::loss_db)
      .def_readwrite("has_default_length", &Link::has_default_length)
      .def("fiber_loss_db", fiber_loss_db);
}

void bind_network(py::module_& module) {
  py::class_<Network>(module, "Network")
      .def(py::init<>())
      .def_property(
          "name", [](const Network& network) { return text_of(network.name()); },
          &Network::set_name)
      .def("copy", [](const Network& network) { return network; })
      .def("equals", [](const Network& a, const Network& b) { return a == b; })
      .def("nodes", nodes_of)
      .def("links", links_of)
      .def("demands", demands_of)
      .def(
          "add_node",
          [](Network& network, std::string id, Maybe q, double swap_quality, Maybe lon, Maybe lat) {
            return network.add_node({std::move(id), q, lon, lat, swap_quality});
          })
      .def("link",
           [](const Network& network, std::size_t index) { return network.links().at(index); })
      .def("add_link", &Network::add_link)
      .def("add_demand",
           [](Network& network, std::size_t source, std::size_t target, double weight,
              Maybe min_fidelity, std::optional<int> max_hops) {
             return network.add_demand({source, target, weight, min_fidelity, max_hops});
           })
      .def("set_terminals", &Network::set_terminals)
      .def("set_q", &Network::set_q)
      .def("set_swap_quality", &Network::set_swap_quality)
      .def("set_link", &Network::set_link)
      .def("full_snapshot", &Network::full_snapshot)
      .def("yaml", [](const Network& network) { return network_yaml(network); });
}

/// Runs `work` under a supervisor, with the overrides among the keywords.
template <class Work>
auto with_overrides(const py::dict& given, const Work& work) {
  Supervisor supervisor;
  ReadOptions options = read_options(Keywords(given), supervisor);
  return supervisor.run([&] { return work(options); });
}

void bind_source(py::module_& module) {
  py::class_<NetworkSource>(module, "Source")
      .def_static("open",
                  [](const std::string& file_or_word) {
                    return Supervisor().run([&] { return NetworkSource(file_or_word); });
                  })
      .def_static(
          "parse",
          [](const std::string& content, const std::string& file_name) {
            return Supervisor().run([&] { return NetworkSource::from_text(content, file_name); });
          })
      .def("network",
           [](const NetworkSource& source, const py::dict& given, bool warn) {
             return with_overrides(given, [&](ReadOptions& options) {
               if (!warn) options.warn = nullptr;
               return source.network(options);
             });
           })
      .def("question",
           [](const NetworkSource& source, const py::dict& given, const py::dict& asked) {
             return with_overrides(given, [&, rest = question_of(Keywords(asked))](auto& options) {
               return source.question(options, rest.value, rest.block, rest.objective);
             });
           })
      .def("yaml",
           [](const NetworkSource& source, const py::dict& given) {
             return with_overrides(given, [&](auto& options) { return source.yaml(options); });
           })
      .def("edited",
           [](const NetworkSource& source, const py::dict& given, const Network& network) {
             return with_overrides(
                 given, [&, own = network](auto& options) { return source.edited(options, own); });
           })
      .def("over_fiber",
           [](const NetworkSource& source, const py::dict& given, const Link& link) {
             Supervisor supervisor;
             return source.over_fiber(link, read_options(Keywords(given), supervisor));
           })
      .def("stored", &NetworkSource::stored)
      .def("write",
           [](const NetworkSource& source, const py::dict& given, const std::string& file) {
             with_overrides(given, [&](auto& options) { return convert(source, file, options); });
           })
      .def("advice", [](const NetworkSource& source, const py::dict& given, double capacity) {
        return with_overrides(
            given, [&](auto& options) { return source.advice_on_length_scale(capacity, options); });
      });
}

/// A path's demand, links and count.
using PathRow = std::tuple<std::size_t, std::vector<std::size_t>, int>;

std::string draw(const Question& question, const Snapshot& snapshot,
                 const std::vector<PathRow>& rows, bool crop) {
  Supervisor supervisor;
  return supervisor.run([&] {
    const pictures::Layout layout = pictures::lay_out(question.network, supervisor.warner());
    if (snapshot.empty()) return pictures::network_svg(question.network, layout);
    const Question one_slot = in_one_slot(question);
    std::vector<Path> paths;
    paths.reserve(rows.size());
    for (const auto& [demand, links, count] : rows)
      paths.push_back(path_of(one_slot, demand, links, count));
    return pictures::routing_svg(
        question, layout, {.snapshot = snapshot, .routing = make_routing(paths), .crop = crop});
  });
}

/// A link or a node with its slopes, in the order of LinkUpgrade and RepeaterUpgrade.
using LinkWorth = std::tuple<std::size_t, double, double, Maybe, Maybe>;
using RepeaterWorth = std::tuple<std::size_t, double, Maybe>;

std::string draw_upgrades(const Question& question, const std::vector<LinkWorth>& links,
                          const std::vector<RepeaterWorth>& repeaters, const std::string& shade,
                          bool crop) {
  const auto kind =
      static_cast<UpgradeKind>(index_of_name(names_of_upgrade_kinds(), shade, "shade"));
  Upgrades upgrades;
  for (const auto& [link, by_p, extra_channel, by_fidelity, one_db] : links) {
    upgrades.links.push_back({.link = link,
                              .by_p = {by_p},
                              .extra_channel = {extra_channel},
                              .by_fidelity = Figure{by_fidelity.value_or(0)},
                              .one_db = Figure{one_db.value_or(0)}});
  }
  for (const auto& [node, by_q, by_swap_quality] : repeaters)
    upgrades.repeaters.push_back({node, {by_q}, Figure{by_swap_quality.value_or(0)}});
  Supervisor supervisor;
  return supervisor.run([&, own = question] {
    return upgrades_svg(own, upgrades, pictures::lay_out(own.network, supervisor.warner()), kind,
                        crop);
  });
}

void bind_question(py::module_& module) {
  py::class_<Question>(module, "Question")
      .def(py::init([](const Network& network, const py::dict& asked) {
        Question question = question_of(Keywords(asked));
        question.network = network;
        question.block = resolve_times(question.block, network, warn_in_python);
        return question;
      }))
      .def("check",
           [](const Question& question) {
             question.validate();
             return warnings_about(question);
           })
      .def("network", [](const Question& question) { return question.network; })
      .def("in_one_slot", [](const Question& question) { return in_one_slot(question).network; })
      .def("ages", [](const Question& question) { return ages_of(question); })
      .def("full_snapshot", [](const Question& question) { return full_snapshot_of(question); })
      .def("lists_fidelities", lists_fidelities)
      .def("typed_fidelities",
           [](const Question& question) {
             std::vector<std::string> links;
             for (const std::vector<double>& listed : question.pair_fidelities)
               links.push_back(fmt::format("{}", fmt::join(listed, "/")));
             return fmt::format("{}", fmt::join(links, ","));
           })
      .def("take_snapshot",
           [](Question question, const std::string& typed) {
             Snapshot snapshot = take_snapshot(question, typed, "snapshot");
             return std::pair(std::move(question), std::move(snapshot));
           })
      .def("svg", draw);
}

}  // namespace

void bind_networks(py::module_& module) {
  bind_link(module);
  bind_network(module);
  bind_question(module);
  bind_source(module);
  module.def("upgrades_svg", draw_upgrades)
      .def("write_picture", [](const std::string& file, const std::string& svg) {
        Supervisor().run([&] {
          pictures::write_picture(file, svg);
          return true;
        });
      });
}

}  // namespace entcap::python
