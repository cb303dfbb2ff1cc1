#include "support/team/failure.hpp"

#include <new>

#include "entcap/team.hpp"

namespace entcap {
namespace {

struct Origin {
  int rank = 0;
};

template <class Base>
struct RemoteError : Base, Origin {
  RemoteError(const Base& error, int origin) : Base(error), Origin{origin} {}
};

}  // namespace

std::optional<int> rank_of_origin(const std::exception& error) {
  const auto* origin = dynamic_cast<const Origin*>(&error);
  return origin != nullptr ? std::optional(origin->rank) : std::nullopt;
}

Failure Failure::of(const std::exception_ptr& exception, int rank) {
  try {
    std::rethrow_exception(exception);
  } catch (const InputError& error) {
    return {rank_of_origin(error).value_or(rank), true, error.file(), error.line(), error.cause()};
  } catch (const std::bad_alloc&) {
    return {.rank = rank, .cause = "out of memory"};
  } catch (const std::exception& error) {
    return {.rank = rank_of_origin(error).value_or(rank), .cause = error.what()};
  } catch (...) {
    return {.rank = rank, .cause = "an exception of an unknown type was thrown"};
  }
}

std::exception_ptr Failure::exception() const {
  if (!bad_input) return std::make_exception_ptr(RemoteError(Error(cause), rank));
  return std::make_exception_ptr(RemoteError(InputError(file, line, cause), rank));
}

void Failure::write(ByteWriter& writer) const {
  writer.put(rank).put(bad_input).put_text(file).put(line).put_text(cause);
}

Failure Failure::read(ByteReader& reader) {
  return {reader.get<int>(), reader.get<bool>(), std::string(reader.get_text()),
          reader.get<std::uint64_t>(), std::string(reader.get_text())};
}

}  // namespace entcap
