#include <fmt/format.h>
#include <fmt/ranges.h>

#include <span>

#include "entcap/output.hpp"
#include "entcap/quantities.hpp"
#include "output/fields.hpp"
#include "output/question_output.hpp"

namespace entcap {

std::string evaluation_json(const Question& question, const PolicyEvaluation& evaluation) {
  const std::optional<Figure>& share = evaluation.policy.paired_share;
  std::vector<JsonObject> worst;
  for (const LostSnapshot& lost : evaluation.worst) {
    const auto optimum = lost.best.optimal ? std::optional(lost.best.capacity) : std::nullopt;
    Routing own = lost.routing;
    own.upper = lost.best.upper;
    worst.emplace_back()
        .add("snapshot", lost.snapshot)
        .add("loss", lost.loss())
        .add("routing", routing_fields(question, {own, Policy::optimal, optimum}, "own"))
        .add("best", routing_fields(question, {lost.best, Policy::optimal, optimum}, "optimal"));
  }
  return answer_fields(question, evaluation.policy)
      .add("share_of_optimum", share ? JsonValue(share->value) : JsonValue())
      .add("share_interval", interval_json(share.value_or(Figure{}).interval))
      .add("optimum", answer_fields(question, evaluation.optimum))
      .add("worst", worst)
      .line();
}

std::string evaluation_text(const Question& question, const PolicyEvaluation& evaluation) {
  const CapacityResult& policy = evaluation.policy;
  const std::string unit = rate_unit_of(question.value.measure);
  std::string text = labelled("Policy", capacity_headline(policy, unit)) +
                     labelled("Optimum", capacity_headline(evaluation.optimum, unit));
  if (policy.paired_share)
    text += labelled("Share", share_text(*policy.paired_share, policy.exact));
  if (policy.interval && !policy.interval->allows_for_unseen)
    text +=
        labelled("Caution", "the intervals may miss rare, valuable outcomes that no sample met");
  text += labelled("Method", fmt::format("{}: {} snapshots in {:.3g} s", name_of(policy.method),
                                         grouped(policy.snapshots_solved), policy.seconds));
  if (!evaluation.worst.empty()) text += "\nThe largest losses\n";
  for (const LostSnapshot& lost : evaluation.worst) {
    constexpr std::size_t most_shown = 40;
    const std::size_t shown = std::min(most_shown, lost.snapshot.size());
    text += fmt::format("  {:.6g} in place of {:.6g} on {}{}\n", lost.routing.capacity,
                        lost.best.capacity, fmt::join(std::span(lost.snapshot).first(shown), ","),
                        shown < lost.snapshot.size() ? ",…" : "");
  }
  return text;
}

}  // namespace entcap
