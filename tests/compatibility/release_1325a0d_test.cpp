// The files in release-1325a0d/ are as that release read or wrote them, and are never edited. Each
// checkpoint is from the command that resumes it here, cut short by a time limit. The others:
//
//   entcap run experiment.yaml -o results
//   entcap export network.yaml --form paths --measure negativity -o models --snapshots all
//   entcap export ... -o sampled-models --snapshots sample:60
//
// Of the results only the journal is kept, and the models made way for cbc's solutions.
#include <filesystem>
#include <iterator>
#include <nlohmann/json.hpp>
#include <sstream>

#include "entcap/collect.hpp"
#include "entcap/experiment.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

using namespace entcap::test;

namespace {

std::string file_of_1325a0d(const std::string& name) {
  return source_file("tests/compatibility/release-1325a0d/" + name);
}

/// A copy of a stored checkpoint. Each start reads the file as the one before has rewritten it.
class Unfinished {
 public:
  Unfinished(const std::string& name, const std::string& network, const std::string& flags) {
    const std::string bytes = read_file(file_of_1325a0d("checkpoints/" + name + ".checkpoint"));
    REQUIRE(bytes.starts_with("entcap checkpoint 2\n"));
    words_ = {"capacity", network.ends_with(".yaml") ? source_file(network) : network, "--json",
              "--checkpoint", scratch_.write("copy", bytes)};
    std::istringstream stream(flags);
    words_.insert(words_.end(), std::istream_iterator<std::string>(stream), {});
  }

  nlohmann::json without_more_work() const { return resume("0"); }
  nlohmann::json finished() const { return resume("inf"); }

 private:
  nlohmann::json resume(const std::string& time_limit) const {
    std::vector<std::string> words = words_;
    words.insert(words.end(), {"--time-limit", time_limit});
    const Outcome outcome = run_entcap(words);
    CAPTURE(outcome.err);
    REQUIRE_FALSE(outcome.out.empty());
    return nlohmann::json::parse(outcome.out);
  }

  Scratch scratch_;
  std::vector<std::string> words_;
};

struct StoredJob {
  std::string name;
  std::string network;
  std::string flags;
  /// The snapshots that the file has solved at least, or the samples that it holds.
  std::uint64_t work = 0;
  double capacity = 0;
};

const std::string usual_links = "--p 0.6 --q 0.9";
const std::string key_rate = usual_links + " --fidelity 0.99 --measure bb84";
const std::string crossing_3x4 = "--p 0.7 --q 0.9 --demand r0c0 r2c3 --demand r0c3 r2c0";
const std::string fair_3x3 =
    usual_links + " --channels 2 --demand r0c0 r2c2 --demand r0c2 r2c0 --objective fair";

void check_exact_resumes(const StoredJob& job, const std::string& method) {
  CAPTURE(job.name);
  const Unfinished stored(job.name, job.network, job.flags + " --method " + method);
  for (int start = 0; start < 2; ++start) {
    const nlohmann::json kept = stored.without_more_work();
    CHECK(kept.at("exact") == false);
    CHECK(kept.at("snapshots_solved") >= job.work);
    CHECK(kept.at("lower") <= job.capacity);
    CHECK(kept.at("upper") >= job.capacity);
  }
  const nlohmann::json result = stored.finished();
  REQUIRE(result.at("exact") == true);
  CHECK_THAT(result.at("capacity").get<double>(), near(job.capacity));
}

/// The interval is so sure that no choice of random numbers makes it miss.
void check_estimate_of(const nlohmann::json& result, double capacity, double widest) {
  const double low = result.at("interval").at("low");
  const double high = result.at("interval").at("high");
  // A certain bound may end it, and `capacity` has ten digits.
  CHECK(low <= capacity * (1 + 1e-9));
  CHECK(capacity <= high * (1 + 1e-9));
  CHECK(high - low <= widest * capacity);
}

/// Returns the finished result. `widest` limits the interval's width, relative to the capacity.
nlohmann::json check_sample_resumes(const StoredJob& job, std::uint64_t samples,
                                    double widest = 0.1) {
  CAPTURE(job.name);
  const Unfinished stored(
      job.name, job.network,
      job.flags + " --method sample --confidence 0.999999 --samples " + std::to_string(samples));
  for (int start = 0; start < 2; ++start) {
    const nlohmann::json kept = stored.without_more_work();
    CHECK(kept.at("samples") == job.work);
    check_estimate_of(kept, job.capacity, 2 * widest);
  }
  nlohmann::json result = stored.finished();
  CHECK(result.at("stop") == "finished");
  // A fair rate takes so many samples for each of its policies.
  if (result.at("objective") == "total") CHECK(result.at("samples") == samples);
  CHECK(result.at("samples") > job.work);
  check_estimate_of(result, job.capacity, widest);
  return result;
}

/// network.yaml delivers 0.9 pairs whenever its last link and one of the two others are up.
constexpr double fork_pairs = 0.9 * 0.8 * (1 - 0.5 * 0.6);
/// F - 1/2 after a swap of two pairs of fidelity 0.95.
constexpr double fork_negativity = 0.95 * 0.95 + 0.05 * 0.05 / 3 - 0.5;

}  // namespace

// The first value is that of an unbroken run, and the second that of `enumerate`.
TEST_CASE("exact keeps the work of format 2, and finishes it") {
  check_exact_resumes({"exact", "grid:4x6", usual_links, 115'000, 0.172959306302764}, "exact");
  check_exact_resumes(
      {"exact-measure", "grid:3x3", key_rate + " --channels 3", 4101, 1.29811333242721}, "exact");
}

// From here on, the values are those of `exact`.
TEST_CASE("enumerate keeps the work of format 2, and finishes it") {
  check_exact_resumes({"enumerate", "grid:3x4", usual_links, 94'208, 0.295886961350408},
                      "enumerate");
  check_exact_resumes({"enumerate-demands", "grid:3x4", crossing_3x4, 116'736, 0.686517483137904},
                      "enumerate");
}

// Their designs have a link for each age. The values are within 0.4%, from runs of another seed.
TEST_CASE("samples of format 2 with a coherence time count, and new ones join them") {
  check_sample_resumes(
      {"ages", "chain:3",
       "--p 0.004 --q 0.9 --fidelity 0.99 --measure bb84 --slots 300 --coherence 2000", 10665,
       0.0004956},
      200'000, 0.5);
  check_sample_resumes(
      {"idle-ages", "grid:3x4", crossing_3x4 + " --slots 2 --coherence 9", 261, 0.985}, 40'000,
      0.2);
}

TEST_CASE("samples of format 2 count, whatever their design, and new ones join them") {
  check_sample_resumes({"plain", "grid:4x5", usual_links, 125'118, 0.2145133336}, 200'000);
  check_sample_resumes({"planted", "grid:3x3", "--p 0.02 --q 0.9", 125'118, 6.997015876e-7},
                       200'000);
  check_sample_resumes(
      {"shortcuts", "tests/networks/shortcut-ladder.yaml", "", 20'919, 3.787638154e-6}, 40'000);
  // This value is out of exact reach. It is within 0.3%, from 200,000 samples of another seed.
  check_sample_resumes({"two-levels", "tests/networks/shortcut-strip.yaml", "", 6110, 5.904e-8},
                       10'000);
  const nlohmann::json split = check_sample_resumes(
      {"split", "grid:2x40", "--p 0.6 --q 1", 13'128, 4.346468106e-5}, 20'000, 0.6);
  CHECK(split.at("interval").at("allows_for_unseen") == false);
}

TEST_CASE("samples of format 2 count under a measure, a policy and several demands") {
  check_sample_resumes({"measure", "grid:4x5", key_rate, 32'736, 0.0986372659}, 50'000);
  check_sample_resumes(
      {"policy", "grid:3x4", usual_links + " --policy greedy", 156'418, 0.2956870609}, 200'000);
  const nlohmann::json total =
      check_sample_resumes({"demands", "grid:3x4", crossing_3x4, 10'665, 0.6865174831}, 20'000);
  const auto rate = [&](int demand) { return total.at("demands").at(demand).at("rate"); };
  CHECK_THAT(rate(0).get<double>() + rate(1).get<double>(), near(0.6865174831, 0.04));
}

TEST_CASE("a fair checkpoint of format 2 is taken, and leads to the fair rate") {
  const Unfinished exact("exact-fair", "grid:3x3", fair_3x3 + " --method exact");
  CHECK_THAT(exact.finished().at("capacity").get<double>(), near(0.810791339005575));
  const Unfinished sample(
      "fair", "grid:3x4",
      crossing_3x4 + " --objective fair --method sample --samples 10000 --confidence 0.999999");
  check_estimate_of(sample.finished(), 0.3432587416, 0.2);
}

// Such a file names each of its runs by the demands' weights in it, digit for digit.
TEST_CASE("a fair checkpoint of format 2 keeps its work") {
  check_exact_resumes({"exact-fair", "grid:3x3", fair_3x3, 64'000, 0.810791339005575}, "exact");
  check_sample_resumes(
      {"fair", "grid:3x4", crossing_3x4 + " --objective fair", 12'204, 0.3432587416}, 10'000, 0.2);
}

TEST_CASE("an experiment of release 1325a0d computes no point again") {
  using namespace entcap::experiments;
  const Scratch scratch;
  std::filesystem::copy(file_of_1325a0d("results"), scratch.path("results"));
  const Experiment experiment = read_experiment(file_of_1325a0d("experiment.yaml"));
  const std::vector<PointResult> points =
      run_points(experiment, {.folder = scratch.path("results")});
  REQUIRE(points.size() == 8);
  for (std::size_t point = 0; point < points.size(); ++point) {
    CAPTURE(experiment.describe(point));
    const entcap::Question question = experiment.question(point);
    const double expected =
        fork_pairs * (question.value.measure == entcap::Measure::pairs ? 1 : fork_negativity) /
        (question.objective == entcap::Objective::fair ? 2 : 1);
    const entcap::CapacityResult result = points[point].result.value_or(entcap::CapacityResult{});
    CHECK(points[point].reused);
    CHECK(result.exact == (experiment.options(point).method == entcap::Method::exact));
    CHECK(result.rates.size() == 2);
    CHECK_THAT(result.capacity.value_or(0), near(expected, result.exact ? 1e-10 : 0.03));
  }
}

TEST_CASE("manifests of version 2 and their solutions give the capacity and the rates") {
  for (const std::string folder : {"models", "sampled-models"}) {
    CAPTURE(folder);
    const entcap::Collection collection = entcap::collect(file_of_1325a0d(folder));
    const entcap::CapacityResult& result = collection.result;
    CHECK(collection.models == 3);
    CHECK(collection.unsettled.empty());
    CHECK(result.exact == (folder == "models"));
    CHECK(result.samples == (result.exact ? 0 : 60));
    CHECK(result.rates.size() == 2);
    // The sample met every snapshot, so its bounds close too.
    CHECK_THAT(result.lower, near(fork_pairs * fork_negativity, 1e-9));
    CHECK_THAT(result.upper, near(fork_pairs * fork_negativity, 1e-9));
  }
}
