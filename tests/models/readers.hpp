// Readers of model files that share no code with the writers. Names stay as the file has them.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "entcap/model.hpp"

namespace entcap::test {

/// CoinUtils' readers. They know the quadratic objective of MPS, and no other quadratic part.
Model read_with_coin(const std::string& file);

/// Readers written from the definitions of the formats, quadratic parts included.
Model read_lp(const std::string& text);
Model read_mps(const std::string& text);

/// An NL file as the AMPL Solver Library reads it.
class AmplFile {
 public:
  static bool available();
  explicit AmplFile(const std::string& file);

  /// The bounds, the integrality that the header implies, and the objective and the rows as
  /// their tangents at `point`, from the library's values and derivatives.
  Model tangent_model(std::vector<double> point) const;
  /// Writes NAME.sol as a solver would. A `code` below 100 means solved.
  void write_solution(std::vector<double> values, int code) const;
  std::size_t variable_count() const;

 private:
  std::shared_ptr<void> library_;
};

}  // namespace entcap::test
