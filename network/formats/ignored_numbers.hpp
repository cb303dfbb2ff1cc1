#pragma once

#include <map>
#include <string>
#include <vector>

#include "network/description.hpp"
#include "network/formats/quantity.hpp"

namespace entcap {

/// The numeric attributes that a reader passes over. Any of them may have been meant as a p or a q,
/// so one warning names them all.
class IgnoredNumbers {
 public:
  /// Notes the attributes of `item`, at any depth, but for those whose keys are `taken`. `holders`
  /// says whose they are, such as "links".
  void note(const Value& item, const char* holders, Names taken, const std::string& prefix = "");
  void warn(Description& description) const;

 private:
  std::map<std::string, std::vector<std::string>> names_;
  std::size_t first_line_ = 0;
};

}  // namespace entcap
