#include <fmt/format.h>

#include "entcap/atomic_file.hpp"
#include "entcap/error.hpp"
#include "entcap/pictures.hpp"
#include "network/formats/text.hpp"
#include "pictures/filter.hpp"
#include "pictures/markup.hpp"

namespace entcap::pictures {

namespace {

std::string converted_to(const std::string& format, const std::string& svg) try {
  constexpr double most_seconds = 120;
  const char* zoom = format == "png" ? "--zoom=2" : "--zoom=1";
  return run_filter("librsvg", {"rsvg-convert", "--format=" + format, zoom}, svg, most_seconds);
} catch (const Error& error) {
  throw Error(fmt::format(
      "no .{} file can be written: {}. On Debian or Ubuntu, it is in the package librsvg2-bin",
      format, error.what()));
}

}  // namespace

std::string pdf_of(const std::string& svg) {
  return converted_to("pdf", svg);
}

void require_pdf() {
  pdf_of(svg_document(1, 1, "", ""));
}

void write_picture(const std::filesystem::path& file, const std::string& svg) {
  const std::string extension = lower_case(file.extension().string());
  const bool converts = extension == ".pdf" || extension == ".png";
  write_atomically(file, converts ? converted_to(extension.substr(1), svg) : svg);
}

}  // namespace entcap::pictures
