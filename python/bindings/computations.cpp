#include <algorithm>

#include "entcap/bulk.hpp"
#include "entcap/ceilings_output.hpp"
#include "entcap/experiment.hpp"
#include "entcap/output.hpp"
#include "entcap/pictures.hpp"
#include "entcap/planning_output.hpp"
#include "entcap/region_output.hpp"
#include "python/bindings/options.hpp"

namespace entcap::python {
namespace {

/// A result as JSON, and then in other forms, such as text.
using Answer = std::vector<std::string>;

Answer capacity_answer(const Question& question, const py::dict& given,
                       const py::object& progress) {
  Supervisor supervisor(progress);
  const CapacityOptions options = capacity_options(Keywords(given), supervisor);
  return supervisor.run([&] {
    const CapacityReport report = capacity_beside_optimum(question, options);
    return Answer{capacity_json(question, report), capacity_text(question, report),
                  capacity_advice_under(options, report.result)};
  });
}

Answer ceilings_answer(const Question& question, const py::dict& given,
                       const py::object& progress) {
  Supervisor supervisor(progress);
  const CapacityOptions options = capacity_options(Keywords(given), supervisor);
  return supervisor.run([&] {
    const Ceilings ceilings = ceilings_of(question, options);
    return Answer{ceilings_json(question, ceilings), ceilings_text(question, ceilings)};
  });
}

Answer route_answer(const Question& question, const Snapshot& snapshot, const py::dict& given) {
  Supervisor supervisor;
  const Keywords keywords(given);
  const RouteOptions options = route_options(keywords, supervisor);
  const auto solution = keywords.get<std::string>("solution");
  return supervisor.run([&] {
    const RoutingReport report =
        solution ? compare_with_optimum(question, snapshot,
                                        read_routing_of(question, snapshot, *solution), options)
                 : routing_beside_optimum(question, snapshot, options);
    return Answer{routing_json(question, report), routing_text(question, report)};
  });
}

Answer upgrades_answer(const Question& question, const py::dict& given,
                       const py::object& progress) {
  Supervisor supervisor(progress);
  const CapacityOptions options = capacity_options(Keywords(given), supervisor);
  return supervisor.run([&] {
    const Upgrades result = upgrades_of(question, options);
    return Answer{upgrades_json(question, result), upgrades_text(question, result)};
  });
}

Answer region_answer(const Question& question, const py::dict& given, const py::object& progress) {
  Supervisor supervisor(progress);
  const Keywords keywords(given);
  RegionOptions options =
      keywords.applied_to(RegionOptions{capacity_options(keywords, supervisor)});
  options.tolerance = options.capacity.gap.value_or(0);
  return supervisor.run([&] {
    const RateRegion region = rate_region(question, options);
    return Answer{region_json(question, region), region_text(question, region),
                  region_svg(question, region)};
  });
}

Answer plan_answer(const NetworkSource& source, const py::dict& overrides, const py::dict& given,
                   const py::object& progress) {
  Supervisor supervisor(progress);
  const Keywords keywords(given);
  const ReadOptions read = read_options(Keywords(overrides), supervisor);
  const Question rest = question_of(keywords);
  const PlanOptions options =
      keywords.applied_to(PlanOptions{.reach = 0,
                                      .value = rest.value,
                                      .block = rest.block,
                                      .objective = rest.objective,
                                      .capacity = capacity_options(keywords, supervisor)});
  return supervisor.run([&] {
    const Requirement found = plan(source, read, options);
    return Answer{requirement_json(options, found), requirement_text(options, found)};
  });
}

/// A path's nodes, links, demand and count.
using OwnPath = std::tuple<std::vector<std::size_t>, std::vector<std::size_t>, std::size_t, int>;

Answer evaluation_answer(const Question& question, const py::object& policy, const py::dict& given,
                         const py::object& progress) {
  Supervisor supervisor(progress);
  EvaluationOptions options{capacity_options(Keywords(given), supervisor)};
  Keywords(given).read("worst", options.worst);
  const PolicyFunction function = [&](const Network&, const Snapshot& snapshot) {
    std::vector<Path> paths;
    supervisor.call([&] {
      for (auto& [nodes, links, demand, count] :
           call_python(policy, snapshot).cast<std::vector<OwnPath>>()) {
        paths.push_back({.nodes = std::move(nodes),
                         .links = std::move(links),
                         .count = count,
                         .demand = demand});
      }
    });
    return paths;
  };
  const bool built_in = policy.is_none();
  return supervisor.run([&] {
    const PolicyEvaluation result =
        built_in ? evaluate_built_in(question, options) : evaluate(question, function, options);
    return Answer{evaluation_json(question, result), evaluation_text(question, result)};
  });
}

template <class Number>
py::bytearray bytes_of(const std::vector<Number>& numbers) {
  return {reinterpret_cast<const char*>(numbers.data()), numbers.size() * sizeof(Number)};
}

py::bytearray draw_rows(const Question& question, const py::dict& given) {
  const auto count = Keywords(given).get<std::size_t>("count").value_or(0);
  const auto seed = Keywords(given).get<std::uint64_t>("seed").value_or(1);
  Supervisor supervisor;
  return bytes_of(supervisor.run(
      [&] { return draw_snapshots(question, count, seed, supervisor.interrupt()); }));
}

/// `rows` is a contiguous array of C ints.
py::bytearray route_rows(const Question& question, const py::buffer& rows, const py::dict& given) {
  Supervisor supervisor;
  const RouteOptions options = route_options(Keywords(given), supervisor);
  const int threads = Keywords(given).get<int>("threads").value_or(0);
  const py::buffer_info array = rows.request();
  if (array.itemsize != sizeof(int) || PyBuffer_IsContiguous(array.view(), 'C') == 0)
    throw InputError("the snapshots must be a contiguous array of C ints");
  const std::span counts(static_cast<const int*>(array.ptr), static_cast<std::size_t>(array.size));
  return bytes_of(
      supervisor.run([&] { return snapshot_capacities(question, counts, options, threads); }));
}

/// Reads `content`, or the file of that name if there is none.
Answer experiment_answer(const std::string& name, const std::optional<std::string>& content,
                         const py::dict& given, const py::object& progress) {
  using namespace experiments;
  Supervisor supervisor(progress);
  const Keywords keywords(given);
  RunOptions options{.folder = keywords.get<std::string>("output").value_or(""),
                     .interrupt = supervisor.interrupt()};
  keywords.read("threads", options.threads);
  keywords.read("fresh", options.fresh);
  keywords.read("pdf", options.pdf);
  options.progress = [&](double fraction, std::size_t, std::size_t) {
    supervisor.report(fraction);
  };
  const bool dry_run = keywords.get<bool>("dry_run").value_or(false);
  return supervisor.run([&] {
    const Warn warn = supervisor.warner();
    const Experiment experiment =
        content ? parse_experiment(*content, warn, name) : read_experiment(name, warn);
    if (dry_run) return Answer{plan_json(experiment), plan_text(experiment)};
    if (options.pdf) pictures::require_pdf();
    const std::vector<PointResult> results = run_points(experiment, options);
    if (*options.interrupt) return Answer{};
    for (const std::string& message : failure_messages(experiment, results)) warn(message);
    return Answer{write_outputs(experiment, results, options, warn),
                  results_text(experiment, results, options.folder)};
  });
}

}  // namespace

void bind_computations(py::module_& module) {
  module.def("capacity", capacity_answer)
      .def("ceilings", ceilings_answer)
      .def("route", route_answer)
      .def("upgrades", upgrades_answer)
      .def("region", region_answer)
      .def("plan", plan_answer)
      .def("evaluate", evaluation_answer)
      .def("draw_snapshots", draw_rows)
      .def("route_many", route_rows)
      .def("run", experiment_answer);
}

}  // namespace entcap::python
