#include "capacity/upgrades/probe.hpp"
#include "capacity/upgrades/sensitivity.hpp"

namespace entcap {
namespace {

class FlowProbe final : public Probe {
 public:
  FlowProbe(const Run& run, const Figures& figures, const Design& design)
      : figures_(figures),
        design_(design),
        sensitivity_(run),
        most_paths_(most_paths(run.problem.network)) {}

  void restart() override { sensitivity_.restart(); }
  Range look_at(const LazySnapshot& snapshot) override {
    return value_ = sensitivity_.look_at(snapshot.whole(drawn_));
  }

  void differentiate(const LazySnapshot& snapshot, double, Random& random,
                     const Take& take) override {
    sensitivity_.survey();
    const Network& network = figures_.asked.network;
    for (std::size_t link = 0; link < network.links().size(); ++link) {
      PairWorth worth([this, link](int change) {
        return change < 0 ? sensitivity_.loss_of_pair(link)
                          : sensitivity_.gain_from_pairs(link, change);
      });
      const int pairs = snapshot[link];
      if (!take_link(figures_, link, pairs, !design_.plain(), worth, random, take)) return;
      if (network.links()[link].purify > 0 &&
          !take(figures_.by_fidelity(link),
                count_by_fidelity(figures_, link, pairs, design_.plain(), worth, random)))
        return;
    }
    for (std::size_t place = 0; place < figures_.repeaters.size(); ++place) {
      const std::optional<double> slope = sensitivity_.slope(figures_.repeaters[place]);
      const double q = network.swap_gain(figures_.repeaters[place]);
      const Range unknown{0, q > 0 ? value_.upper / q : most_paths_};
      if (!take(figures_.by_q(place), slope ? Range::exactly(*slope) : unknown)) return;
    }
  }

 private:
  const Figures& figures_;
  const Design& design_;
  Sensitivity sensitivity_;
  double most_paths_;
  Snapshot drawn_;
  Range value_;
};

}  // namespace

ProbeKind flow_probes(const Run& run, const Figures& figures, const Design& design) {
  // It sets only the size of the blocks, so a guess will do.
  constexpr double solves = 30;
  return {[&] { return std::make_unique<FlowProbe>(run, figures, design); },
          usual_ranges(run, figures, design), solves};
}

}  // namespace entcap
