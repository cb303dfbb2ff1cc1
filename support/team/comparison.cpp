// The leader sends out its fields, and each process answers with its first difference. So the
// leader never holds more than one list, however many processes there are.
#include "support/team/comparison.hpp"

#include <fmt/format.h>

#include "entcap/version.hpp"
#include "support/team/meetings.hpp"

namespace entcap {
namespace {

struct Difference {
  std::uint64_t position = 0;
  std::string field;
  std::string description;

  void write(ByteWriter& writer) const {
    writer.put(position).put_text(field).put_text(description);
  }
  static Difference read(ByteReader& reader) {
    return {reader.get<std::uint64_t>(), std::string(reader.get_text()),
            std::string(reader.get_text())};
  }
};

std::string encoded(const std::vector<JobField>& fields) {
  ByteWriter writer;
  writer.put_text("the release of entcap").put_text(version());
  for (const JobField& field : fields) writer.put_text(field.name).put_text(field.value);
  return writer.take();
}

std::optional<JobField> next_field(ByteReader& reader) {
  if (reader.done()) return std::nullopt;
  return JobField{std::string(reader.get_text()), std::string(reader.get_text())};
}

std::optional<Difference> first_difference(ByteReader leaders, ByteReader own, int rank) {
  const JobField missing{"nothing more", ""};
  for (std::uint64_t position = 0; !leaders.done() || !own.done(); ++position) {
    const bool leaders_ended = leaders.done();
    const JobField expected = next_field(leaders).value_or(missing);
    const JobField found = next_field(own).value_or(missing);
    if (expected.name != found.name) {
      return Difference{
          position, leaders_ended ? found.name : expected.name,
          fmt::format("rank 0 gives {} where rank {} gives {}", expected.name, rank, found.name)};
    }
    if (expected.value != found.value) {
      return Difference{position, expected.name,
                        fmt::format("{} is {} on rank 0, but {} on rank {}", expected.name,
                                    expected.value, found.value, rank)};
    }
  }
  return std::nullopt;
}

}  // namespace

void compare_fields(Meetings& meetings, const std::vector<JobField>& fields) {
  const int own_rank = meetings.connection().rank();
  const std::string own = encoded(fields);
  const std::string leaders = meetings.meet(Purpose::comparison, own_rank == 0 ? own : "").front();
  const auto found = first_difference(ByteReader(leaders), ByteReader(own), own_rank);
  const std::vector<std::string> answers =
      meetings.meet(Purpose::comparison, found ? ByteWriter().put(*found).take() : "");

  std::optional<Difference> first;
  int first_rank = 0;
  for (int rank = 0; rank < meetings.connection().size(); ++rank) {
    if (answers[rank].empty()) continue;
    auto difference = ByteReader(answers[rank]).get<Difference>();
    if (first && first->position <= difference.position) continue;
    first = std::move(difference);
    first_rank = rank;
  }
  if (!first) return;
  throw MismatchError("the ranks were given different jobs: " + first->description, first->field,
                      first_rank);
}

}  // namespace entcap
