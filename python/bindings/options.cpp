#include "python/bindings/options.hpp"

#include "entcap/methods.hpp"
#include "entcap/quantities.hpp"

namespace entcap::python {

ReadOptions read_options(const Keywords& given, Supervisor& supervisor) {
  ReadOptions options{.require_complete = false, .warn = supervisor.warner()};
  given.read("source", options.source);
  given.read("target", options.target);
  given.read("p", options.p);
  given.read("q", options.q);
  given.read("channels", options.channels);
  given.read("attenuation", options.attenuation_db_per_km);
  given.read("efficiency", options.efficiency);
  given.read("length_scale", options.length_scale);
  given.read("default_length", options.default_length_km);
  given.read("fidelity", options.fidelity);
  given.read("swap_quality", options.swap_quality);
  given.read("random_demands", options.random_demands);
  given.read("demand_seed", options.demand_seed);
  if (const auto path = given.get<std::string>("nodes")) options.nodes_table = *path;
  if (const auto path = given.get<std::string>("demands_table")) options.demands_table = *path;
  for (const py::dict& fields :
       given.get<std::vector<py::dict>>("demands").value_or(std::vector<py::dict>())) {
    const Keywords demand(fields);
    NamedDemand& named = options.demands.emplace_back();
    demand.read("source", named.source);
    demand.read("target", named.target);
    demand.read("weight", named.weight);
    demand.read("min_fidelity", named.min_fidelity);
    demand.read("max_hops", named.max_hops);
  }
  return options;
}

CapacityOptions capacity_options(const Keywords& given, Supervisor& supervisor) {
  CapacityOptions options{.interrupt = supervisor.interrupt()};
  given.read_name("method", options.method);
  given.read_name("solver", options.solver);
  given.read_name("policy", options.policy);
  given.read("time_limit", options.time_limit);
  given.read("gap", options.gap);
  given.read("samples", options.samples);
  given.read("snapshots", options.snapshots);
  given.read("seed", options.seed);
  given.read("confidence", options.confidence);
  given.read("risk", options.risk);
  given.read("threads", options.threads);
  given.read("checkpoint_interval", options.checkpoint_interval);
  options.checkpoint = given.get<std::string>("checkpoint").value_or("");
  const auto warn = [](const std::string& warning) {
    call_python(py::module_::import("entcap._messages").attr("warn"), warning);
  };
  if (const auto size = given.get<std::string>("memory_limit"))
    options.memory_limit = parse_size(*size, "memory_limit", warn);
  for (const std::string& warning : idle_options(options)) warn(warning);
  options.progress = [&supervisor](const Progress& progress) {
    supervisor.report(progress.fraction);
  };
  return options;
}

RouteOptions route_options(const Keywords& given, Supervisor& supervisor) {
  RouteOptions options{.interrupt = supervisor.interrupt()};
  given.read_name("solver", options.solver);
  given.read_name("policy", options.policy);
  given.read("time_limit", options.time_limit);
  return options;
}

Question question_of(const Keywords& given) {
  Question question;
  given.read_name("measure", question.value.measure);
  given.read("min_fidelity", question.value.min_fidelity);
  given.read("max_hops", question.value.max_hops);
  given.read("slots", question.block.slots);
  given.read("lifetime", question.block.lifetime);
  given.read("coherence", question.block.coherence);
  given.read("slot_time", question.block.slot_time);
  given.read_name("objective", question.objective);
  return question;
}

}  // namespace entcap::python
