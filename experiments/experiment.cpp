#include "entcap/experiment.hpp"

#include <fmt/format.h>

#include "entcap/error.hpp"
#include "experiments/plan.hpp"
#include "network/formats/encoding.hpp"

namespace entcap::experiments {
namespace {

const Point& point_at(const Plan& plan, std::size_t index) {
  if (index < plan.points.size()) return plan.points[index];
  throw InputError(fmt::format("there is no point {}: the experiment's points are 0 to {}", index,
                               plan.points.size() - 1));
}

Experiment experiment_in(const TextFile& file, const std::filesystem::path& path,
                         const Warn& warn) {
  const Warn ignore = [](const std::string&) {};
  return Experiment(
      std::make_shared<const Plan>(read_plan(file, path.stem().string(), warn ? warn : ignore)));
}

}  // namespace

const std::string& Experiment::name() const {
  return plan_->name;
}

std::size_t Experiment::size() const {
  return plan_->points.size();
}

std::string Experiment::describe(std::size_t point) const {
  return plan_->describe(point_at(*plan_, point));
}

Question Experiment::question(std::size_t point) const {
  return plan_->question(point_at(*plan_, point));
}

CapacityOptions Experiment::options(std::size_t point) const {
  return plan_->settings(point_at(*plan_, point)).capacity;
}

Experiment read_experiment(const std::filesystem::path& path, const Warn& warn) {
  return experiment_in(read_text(path), path, warn);
}

Experiment parse_experiment(std::string_view content, const Warn& warn,
                            const std::string& file_name) {
  return experiment_in(decode_text(content, file_name), file_name, warn);
}

}  // namespace entcap::experiments
