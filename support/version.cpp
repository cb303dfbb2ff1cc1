#include "entcap/version.hpp"

namespace entcap {

std::string_view version() {
  return ENTCAP_VERSION;
}

}  // namespace entcap
