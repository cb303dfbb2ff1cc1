#include "entcap/convert.hpp"

#include <fmt/format.h>

#include "entcap/atomic_file.hpp"
#include "entcap/error.hpp"
#include "entcap/pictures.hpp"
#include "network/formats/text.hpp"

namespace entcap {
namespace {

struct Conversion {
  Network network;
  std::string content;
};

Conversion render(const NetworkSource& source, const std::string& typed_extension,
                  ReadOptions options) {
  options.require_complete = false;
  const Network network = source.network(options);
  const std::string extension = lower_case(typed_extension);
  if (extension == ".yaml" || extension == ".yml" || extension.empty()) {
    return {network, source.yaml(options)};
  }
  if (extension == ".svg" || extension == ".pdf") {
    const std::string svg =
        pictures::network_svg(network, pictures::lay_out(network, options.warn));
    return {network, extension == ".pdf" ? pictures::pdf_of(svg) : svg};
  }
  if (extension == ".dot") return {network, pictures::network_dot(network)};
  throw InputError(fmt::format(
      "cannot write a {} file: the output must end in .yaml, .svg, .pdf or .dot", extension));
}

}  // namespace

NetworkSummary convert(const NetworkSource& source, const std::filesystem::path& file,
                       const ReadOptions& options) {
  if (std::error_code missing; std::filesystem::equivalent(source.name(), file, missing)) {
    throw InputError(file.string(), 0, "the output would replace the input: choose another name");
  }
  const Conversion conversion = render(source, file.extension().string(), options);
  write_atomically(file, conversion.content);
  return summary_of(conversion.network);
}

std::string converted(const NetworkSource& source, const std::string& extension,
                      const ReadOptions& options) {
  return render(source, extension, options).content;
}

}  // namespace entcap
