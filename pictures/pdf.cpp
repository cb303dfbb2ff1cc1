#include "entcap/atomic_file.hpp"
#include "entcap/error.hpp"
#include "entcap/pictures.hpp"
#include "network/formats/text.hpp"
#include "pictures/filter.hpp"
#include "pictures/markup.hpp"

namespace entcap::pictures {

std::string pdf_of(const std::string& svg) try {
  constexpr double most_seconds = 120;
  return run_filter("librsvg", {"rsvg-convert", "--format=pdf"}, svg, most_seconds);
} catch (const Error& error) {
  throw Error(std::string("no PDF can be written: ") + error.what() +
              ". On Debian or Ubuntu, it is in the package librsvg2-bin");
}

void require_pdf() {
  pdf_of(svg_document(1, 1, "", ""));
}

void write_picture(const std::filesystem::path& file, const std::string& svg) {
  write_atomically(file, same_word(file.extension().string(), ".pdf") ? pdf_of(svg) : svg);
}

}  // namespace entcap::pictures
