// The one file that knows MPI. A failing call ends the job through MPI's default error handler.
#include <mpi.h>

#include <list>
#include <string>

#include "entcap/team.hpp"

namespace entcap {
namespace {

class MpiTransport : public Transport {
 public:
  MpiTransport() {
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &size_);
    MPI_Comm machine = MPI_COMM_NULL;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &local_size_);
    MPI_Comm_free(&machine);
  }
  ~MpiTransport() override {
    for (Parcel& parcel : under_way_) MPI_Wait(&parcel.request, MPI_STATUS_IGNORE);
    MPI_Finalize();
  }
  MpiTransport(const MpiTransport&) = delete;
  MpiTransport& operator=(const MpiTransport&) = delete;

  int rank() const override { return rank_; }
  int size() const override { return size_; }
  int local_size() const override { return local_size_; }

  void send(int receiver, std::string bytes) override {
    Parcel& parcel = under_way_.emplace_back(Parcel{std::move(bytes)});
    MPI_Isend(parcel.bytes.data(), static_cast<int>(parcel.bytes.size()), MPI_BYTE, receiver, 0,
              MPI_COMM_WORLD, &parcel.request);
  }

  std::optional<Message> receive() override {
    under_way_.remove_if([](Parcel& parcel) {
      int delivered = 0;
      MPI_Test(&parcel.request, &delivered, MPI_STATUS_IGNORE);
      return delivered != 0;
    });
    // Open MPI looks for new messages only after a probe has failed, so ask twice.
    int arrived = 0;
    MPI_Status status;
    for (int probe = 0; probe < 2 && arrived == 0; ++probe) {
      MPI_Iprobe(MPI_ANY_SOURCE, 0, MPI_COMM_WORLD, &arrived, &status);
    }
    if (arrived == 0) return std::nullopt;
    int length = 0;
    MPI_Get_count(&status, MPI_BYTE, &length);
    Message message{status.MPI_SOURCE, std::string(length, '\0')};
    MPI_Recv(message.bytes.data(), length, MPI_BYTE, message.sender, 0, MPI_COMM_WORLD,
             MPI_STATUS_IGNORE);
    return message;
  }

 private:
  struct Parcel {
    std::string bytes;
    MPI_Request request = MPI_REQUEST_NULL;
  };

  int rank_ = 0;
  int size_ = 1;
  int local_size_ = 1;
  std::list<Parcel> under_way_;
};

}  // namespace
}  // namespace entcap

/// Joins the other ranks. Deleting the result parts from them.
extern "C" entcap::Transport* entcap_open_mpi() {
  return new entcap::MpiTransport();
}
