// The definitions for any path value and any number of demands, computed the slow way, with no code
// in common with the solvers.
#pragma once

#include <random>
#include <vector>

#include "entcap/question.hpp"
#include "tests/support/random_networks.hpp"

namespace entcap::test {

/// The best of all sets of link-disjoint simple paths, in a question whose blocks have one slot.
double brute_force_snapshot_of(const Question& question, const Snapshot& snapshot);

/// The mean total per slot. A block becomes one link for each age, whatever the times are.
double brute_force_total(const Question& question);

/// A random network with noise, a random measure, random limits and so many demands.
Question random_question(std::mt19937_64& random, const Shape& shape, int demands);

/// The total under these weights.
Question reweighted(Question question, const std::vector<double>& weights);

}  // namespace entcap::test
