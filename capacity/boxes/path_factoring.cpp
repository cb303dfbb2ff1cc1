#include "capacity/boxes/path_factoring.hpp"

#include <numeric>

#include "capacity/boxes/path_piece.hpp"
#include "solvers/packing/branching.hpp"
#include "solvers/packing/faint_demands.hpp"

namespace entcap {
namespace {

using namespace factoring;

/// What one thread's stack, and its share of memory, can take.
constexpr int deepest = 1000;
constexpr std::size_t largest_arena = std::size_t{256} << 20;
/// A fraction of a millisecond.
constexpr std::uint64_t paths_between_clock_reads = 20'000;

/// A piece's mean is a list of numbers: what each demand adds to the weighted total, and last the
/// doubt that unproven snapshots leave.
template <class Set>
class Recursion final : public PathFactoring {
 public:
  Recursion(const PathList& list, const LinkTables& tables, Memo& memo, const Deadline& deadline)
      : list_(list),
        tables_(tables),
        memo_(memo),
        deadline_(deadline),
        size_((list.weights.size() + 2) / 2 * 2),
        ones_(list.weights.size(), 1) {}

  std::optional<Yield> evaluate(const Box& box, std::uint64_t most_solves) override {
    const Arena::Scope scope(arena_);
    solved_ = 0;
    most_solves_ = most_solves;
    stopped_ = false;
    double* mean = zeros();
    add_mean(piece_of(box), box.chance, mean);
    if (stopped_) return std::nullopt;
    Yield yield{.solved = solved_};
    for (std::size_t k = 0; k < list_.weights.size(); ++k) {
      yield.value.lower += mean[k];
      yield.rates.push_back(mean[k] / list_.weights[k]);
    }
    yield.value.upper = yield.value.lower + mean[size_ - 1];
    return yield;
  }

 private:
  using Piece = PathPiece<Set>;
  using Path = typename Piece::Path;

  double* zeros() {
    double* numbers = arena_.make<double>(size_);
    std::fill_n(numbers, size_, 0.0);
    return numbers;
  }

  Piece piece_of(const Box& box) {
    const int links = static_cast<int>(list_.groups.size()) + 1;
    Piece piece{{arena_.make<Path>(list_.paths.size()), list_.paths.size()},
                arena_.make<const Pairs*>(links),
                links};
    Set empty;
    for (int group = 0; group < links - 1; ++group) {
      const Pairs* pairs = nullptr;
      for (const int link : list_.groups[group]) {
        const Pairs* own = tables_.within(box, link, arena_);
        pairs = pairs == nullptr ? own : least_of(arena_, *pairs, *own);
      }
      piece.pairs[group] = pairs;
      empty.assign(group, pairs == nullptr || pairs->most == 0);
    }
    piece.pairs[links - 1] = sure_pairs(arena_, 1);
    for (std::size_t i = 0; i < list_.paths.size(); ++i) {
      piece.paths[i] = {{}, list_.paths[i].value, list_.paths[i].demand};
      for (const int group : list_.paths[i].groups) piece.paths[i].links.insert(group);
    }
    return piece.copy(arena_, [&](const Path& path) { return !(path.links & empty).any(); });
  }

  /// Adds `factor` times the piece's mean to `sum`. The piece is changed.
  void add_mean(Piece piece, double factor, double* sum) {
    factor *= piece.reduce(arena_);
    // The chance of links in a row may have underflowed.
    for (const int link : piece.used_links()) {
      if (piece.pairs[link]->most > 0) continue;
      return add_mean(piece.copy(arena_, [&](const Path& path) { return !path.links.has(link); }),
                      factor, sum);
    }
    if (piece.paths.empty() || stopped_) return;
    const Path& best = piece.paths.front();
    if (piece.paths.size() == 1 && !best.links.several()) {
      sum[best.demand] += factor * best.value * piece.pairs[best.links.first()]->mean();
      return;
    }
    if (const Set group = piece.first_group(); !(group == piece.used_links())) {
      for (const bool inside : {true, false}) {
        const Arena::Scope scope(arena_);
        add_mean(piece.copy(arena_,
                            [&](const Path& path) { return (path.links & group).any() == inside; }),
                 factor, sum);
      }
      return;
    }
    double* mean = zeros();
    const Key key = piece.key();
    if (!recall(key, mean)) {
      const std::uint64_t before = solved_;
      ++depth_;
      split(piece, mean);
      --depth_;
      if (!stopped_) remember(key, mean, solved_ - before);
    }
    for (std::size_t i = 0; i < size_; ++i) sum[i] += factor * mean[i];
  }

  /// The memo holds two numbers under a key. A longer mean is stored in parts, under a name that is
  /// made of all its numbers. Ties may let two threads split one total differently, and their parts
  /// then never mix.
  static Key part_of(Key key, double name, std::size_t place) {
    key.add(mix(std::bit_cast<std::uint64_t>(name), place));
    return key;
  }

  bool recall(const Key& key, double* mean) const {
    const std::optional<Memo::Entry> head = memo_.find(key);
    for (std::size_t i = 0; head && i < size_; i += 2) {
      const std::optional<Memo::Entry> part =
          size_ == 2 ? head : memo_.find(part_of(key, head->value.lower, i));
      if (!part) {
        std::fill_n(mean, size_, 0.0);
        return false;
      }
      mean[i] = part->value.lower;
      mean[i + 1] = part->value.upper;
    }
    return head.has_value();
  }

  void remember(const Key& key, const double* mean, std::uint64_t work) {
    if (size_ == 2) return memo_.store(key, {{mean[0], mean[1]}}, work, deadline_);
    std::uint64_t digest = 0;
    for (std::size_t i = 0; i < size_; ++i)
      digest = mix(digest + 1, std::bit_cast<std::uint64_t>(mean[i]));
    const auto name = static_cast<double>(digest);
    for (std::size_t i = 0; i < size_; i += 2)
      memo_.store(part_of(key, name, i), {{mean[i], mean[i + 1]}}, work, deadline_);
    memo_.store(key, {{name, 0}}, work, deadline_);
  }

  /// The best routing of `pairs` on the piece's paths, as a ScaledSolve gives it, and a bound.
  double search(const Piece& piece, std::span<const double> factors, std::span<const int> pairs,
                PathSet& routing) {
    double best = 0;
    for (const Path& path : piece.paths) best = std::max(best, factors[path.demand] * path.value);
    branching_.reset(pairs, packing::simplex_tolerance * best);
    for (const Path& path : piece.paths) {
      if (factors[path.demand] > 0)
        branching_.add(links_of(path), factors[path.demand] * path.value, path.demand);
    }
    Budget budget(Router::long_search, deadline_);
    return branching_.search(routing, {}, std::reduce(pairs.begin(), pairs.end(), 0.0), budget);
  }

  const std::vector<int>& links_of(const Path& path) {
    trail_.clear();
    for (const int link : path.links) trail_.push_back(link);
    return trail_;
  }

  /// Leaves the best routing of the fullest snapshot in `routing_`, and returns its doubt.
  double solve_fullest(const Piece& piece) {
    routing_.clear();
    const Path& best = piece.paths.front();
    if (best.links.has(piece.links - 1)) {
      routing_.add_valued(links_of(best), 1, best.value, best.demand);
      return 0;
    }
    fullest_.assign(piece.links, 0);
    for (const int link : piece.used_links()) fullest_[link] = piece.pairs[link]->most;
    const double bound = search(piece, ones_, fullest_, routing_);
    const bool proven = bound <= routing_.value() * (1 + packing::proof_tolerance);
    if (piece.paths.back().value * packing::faint_ratio < best.value) {
      std::vector<double> best_values(ones_.size());
      for (const Path& path : piece.paths)
        best_values[path.demand] = std::max(best_values[path.demand], path.value);
      packing::serve_faint_demands(routing_, best_values, fullest_, [&](auto factors, auto pairs) {
        PathSet routing;
        search(piece, factors, pairs, routing);
        return routing;
      });
      stopped_ = stopped_ || deadline_.passed();
    }
    if (proven) return 0;
    stopped_ = stopped_ || deadline_.passed();
    return std::max(0.0, bound - routing_.value());
  }

  void split(Piece piece, double* mean) {
    paths_since_clock_ += piece.paths.size() + 10;
    if (paths_since_clock_ > paths_between_clock_reads) {
      paths_since_clock_ = 0;
      stopped_ = deadline_.passed();
    }
    stopped_ =
        stopped_ || ++solved_ > most_solves_ || depth_ > deepest || arena_.size() > largest_arena;
    if (stopped_) return;
    double* rest = zeros();
    rest[size_ - 1] = solve_fullest(piece);
    for (const PathSet::Entry& path : routing_.entries())
      rest[path.demand] += path.count * path.value;
    routing_.count_pairs(piece.links, used_);
    const int* used = arena_.copy(used_.data(), used_.size());
    const std::span<const int> all = routing_.all_links();
    const std::span<int> order{arena_.copy(all.data(), all.size()), all.size()};

    for (const int link : order) {
      const Pairs& pairs = *piece.pairs[link];
      if (used[link] - pairs.least <= widest_step) continue;
      const int middle = (pairs.least + used[link] + 1) / 2;
      add_restricted(piece, link, pairs.least, middle - 1, 1, mean);
      return add_restricted(piece, link, middle, pairs.most, 1, mean);
    }
    // The links with the most paths go first, since the pieces without them are the smallest.
    int* paths_on = arena_.make<int>(piece.links);
    std::fill_n(paths_on, piece.links, 0);
    for (const Path& path : piece.paths) {
      for (const int link : path.links) ++paths_on[link];
    }
    std::sort(order.begin(), order.end(),
              [&](int a, int b) { return std::pair(paths_on[b], a) < std::pair(paths_on[a], b); });
    double chance = 1;
    for (const int link : order) {
      const Pairs& pairs = *piece.pairs[link];
      if (used[link] <= pairs.least) continue;
      add_restricted(piece, link, pairs.least, used[link] - 1, chance, mean);
      const double enough = pairs.chance(used[link], pairs.most);
      piece.pairs[link] = between(arena_, pairs, used[link], pairs.most, enough);
      chance *= enough;
    }
    for (std::size_t i = 0; i < size_; ++i) mean[i] += chance * rest[i];
  }

  /// Adds `factor` times what the snapshots with `from` to `to` pairs on `link` add to the mean.
  void add_restricted(const Piece& piece, int link, int from, int to, double factor, double* sum) {
    const Arena::Scope scope(arena_);
    const double chance = piece.pairs[link]->chance(from, to);
    Piece box =
        piece.copy(arena_, [&](const Path& path) { return to > 0 || !path.links.has(link); });
    box.pairs[link] = between(arena_, *piece.pairs[link], from, to, chance);
    add_mean(box, factor * chance, sum);
  }

  const PathList& list_;
  const LinkTables& tables_;
  Memo& memo_;
  const Deadline& deadline_;
  /// The numbers in a mean, which is even.
  std::size_t size_;
  std::vector<double> ones_;
  Arena arena_;
  packing::Branching branching_;
  PathSet routing_;
  std::vector<int> trail_;
  std::vector<int> fullest_;
  std::vector<int> used_;
  std::uint64_t solved_ = 0;
  std::uint64_t most_solves_ = 0;
  std::uint64_t paths_since_clock_ = 0;
  int depth_ = 0;
  bool stopped_ = false;
};

}  // namespace

std::unique_ptr<PathFactoring> PathFactoring::make(const PathList& list, const LinkTables& tables,
                                                   Memo& memo, const Deadline& deadline) {
  if (list.groups.size() < NarrowSet::capacity)
    return std::make_unique<Recursion<NarrowSet>>(list, tables, memo, deadline);
  return std::make_unique<Recursion<WideSet>>(list, tables, memo, deadline);
}

}  // namespace entcap
