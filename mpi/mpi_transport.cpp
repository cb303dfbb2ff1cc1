// A Transport over MPI, and the module's one entry point.
#include <fmt/format.h>

#include <chrono>
#include <limits>
#include <list>
#include <string>

#include "entcap/team.hpp"
#include "mpi/session.hpp"

namespace entcap::mpi {
namespace {

constexpr int message_tag = 0;
/// Marks the last, empty message of a rank whose team is being destroyed.
constexpr int leaving_tag = 1;

class MpiTransport : public Transport {
 public:
  explicit MpiTransport(double join_seconds) : session_(join_seconds), world_(session_.world()) {}
  ~MpiTransport() override {
    try {
      if (session_.usable()) leave();
    } catch (...) {
      session_.abandon();
    }
  }
  MpiTransport(const MpiTransport&) = delete;
  MpiTransport& operator=(const MpiTransport&) = delete;

  int rank() const override { return world_.rank; }
  int size() const override { return world_.size; }
  int local_size() const override { return world_.local_size; }
  /// The launcher ends the job when a process is lost.
  double silence_limit() const override { return std::numeric_limits<double>::infinity(); }

  void send(int receiver, std::string bytes) override {
    start_sending(receiver, message_tag, std::move(bytes));
  }

  std::optional<Message> receive() override {
    std::optional<TaggedMessage> arrived = receive_any();
    if (!arrived) return std::nullopt;
    if (arrived->tag == message_tag) return std::move(arrived->message);
    throw Error(fmt::format("rank {} has left the team while the others still need it",
                            arrived->message.sender));
  }

 private:
  struct PendingSend {
    std::string bytes;
    MPI_Request request = MPI_REQUEST_NULL;
  };

  struct TaggedMessage {
    int tag = message_tag;
    Message message;
  };

  /// After a failure MPI's state is undefined, and an orderly end could wait for ever.
  void require(int code) {
    if (code != MPI_SUCCESS) session_.abandon();
    check(code);
  }

  bool completed(MPI_Request& request) {
    int answer = 0;
    require(MPI_Test(&request, &answer, MPI_STATUS_IGNORE));
    return answer != 0;
  }

  void start_sending(int receiver, int tag, std::string bytes) {
    if (bytes.size() > std::numeric_limits<int>::max()) {
      throw Error("a message of 2 GB or more is too long for MPI");
    }
    PendingSend& pending = pending_.emplace_back(PendingSend{std::move(bytes)});
    require(MPI_Isend(pending.bytes.data(), static_cast<int>(pending.bytes.size()), MPI_BYTE,
                      receiver, tag, world_.communicator, &pending.request));
  }

  std::optional<TaggedMessage> receive_any() {
    pending_.remove_if([this](PendingSend& pending) { return completed(pending.request); });
    // Open MPI looks for new messages only after a probe has failed, so ask twice.
    int arrived = 0;
    MPI_Status status;
    for (int probe = 0; probe < 2 && arrived == 0; ++probe) {
      require(MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, world_.communicator, &arrived, &status));
    }
    if (arrived == 0) return std::nullopt;
    int length = 0;
    require(MPI_Get_count(&status, MPI_BYTE, &length));
    Message message{status.MPI_SOURCE, std::string(length, '\0')};
    require(MPI_Recv(message.bytes.data(), length, MPI_BYTE, message.sender, status.MPI_TAG,
                     world_.communicator, MPI_STATUS_IGNORE));
    if (status.MPI_TAG == leaving_tag) ++peers_gone_;
    return TaggedMessage{status.MPI_TAG, std::move(message)};
  }

  /// The leader and each other rank tell one another that they are leaving, and discard what comes
  /// until they have heard the same. That frees a rank that waits for this one, and leaves no
  /// message under way when MPI is finalised.
  void leave() {
    const int peers = rank() == 0 ? size() - 1 : 1;
    for (int peer = 1; peer <= peers; ++peer)
      start_sending(rank() == 0 ? peer : 0, leaving_tag, "");
    while (peers_gone_ < peers || !pending_.empty()) {
      if (!receive_any()) std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
  }

  /// MPI may read these buffers until it is finalised, so they outlive the session.
  std::list<PendingSend> pending_;
  Session session_;
  const World& world_;
  int peers_gone_ = 0;
};

}  // namespace
}  // namespace entcap::mpi

/// Joins the other ranks, or throws after `seconds`. Deleting the result parts from them.
extern "C" entcap::Transport* entcap_join_mpi(double seconds) {
  return new entcap::mpi::MpiTransport(seconds);
}
