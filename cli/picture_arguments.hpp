// The flags of a command that also draws its result.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "cli/command.hpp"

namespace entcap::cli {

class PictureArguments {
 public:
  /// `subject` completes "Also draw". Leaves --help's heading at "Picture".
  void declare(Arguments& arguments, const std::string& subject);
  /// Also declares --crop.
  void declare_for_network(Arguments& arguments, const std::string& subject);

  bool wanted() const { return svg_ || pdf_; }
  bool crop() const { return crop_; }
  /// Call this before the work: it throws if the picture could not be made.
  void check() const;
  /// Writes what `draw` gives, if a picture is wanted.
  void write(const std::function<std::string()>& draw) const;

 private:
  std::optional<std::string> svg_;
  std::optional<std::string> pdf_;
  bool crop_ = false;
};

}  // namespace entcap::cli
