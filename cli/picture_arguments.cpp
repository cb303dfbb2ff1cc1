#include "cli/picture_arguments.hpp"

#include "cli/console.hpp"
#include "entcap/atomic_file.hpp"
#include "entcap/pictures.hpp"

namespace entcap::cli {

void PictureArguments::declare(Arguments& arguments, const std::string& subject) {
  arguments.section("Picture");
  arguments.text("--svg", "FILE", svg_, "Also draw " + subject);
  arguments.text("--pdf", "FILE", pdf_, "The same as PDF");
}

void PictureArguments::declare_for_network(Arguments& arguments, const std::string& subject) {
  declare(arguments, subject);
  arguments.flag("--crop", crop_, "Draw only the part of the network that matters");
}

void PictureArguments::check() const {
  if (pdf_ || svg_.value_or("").ends_with(".pdf") || svg_.value_or("").ends_with(".png"))
    pictures::require_pdf();
  if (crop_ && !wanted()) warn("--crop has no effect without --svg or --pdf");
}

void PictureArguments::write(const std::function<std::string()>& draw) const {
  if (!wanted()) return;
  const std::string svg = draw();
  if (svg_) pictures::write_picture(*svg_, svg);
  if (pdf_) write_atomically(*pdf_, pictures::pdf_of(svg));
}

}  // namespace entcap::cli
