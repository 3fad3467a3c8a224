// A plug-in, so that the command neither needs nor loads MPI until a launcher starts it.
// MPI's default handler ends the whole job at any error.
#include <mpi.h>

#include <array>
#include <cstdint>
#include <limits>

#include "cluster/ranks.hpp"

namespace firmgrid {
namespace {

class MpiRanks : public Ranks {
 public:
  MpiRanks() {
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &size_);
    MPI_Comm machine = MPI_COMM_NULL;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &neighbours_);
    MPI_Comm_free(&machine);
  }
  ~MpiRanks() override { MPI_Finalize(); }

  [[nodiscard]] int rank() const override { return rank_; }
  [[nodiscard]] int size() const override { return size_; }
  [[nodiscard]] int neighbours() const override { return neighbours_; }

  bool agree_on(const std::string& text) override {
    // The largest of the complements is the complement of the least.
    const std::uint64_t hash = std::hash<std::string>()(text);
    std::array<std::uint64_t, 2> extremes{hash, ~hash};
    MPI_Allreduce(MPI_IN_PLACE, extremes.data(), 2, MPI_UINT64_T, MPI_MAX, MPI_COMM_WORLD);
    return extremes[0] == ~extremes[1];
  }

  void send(const std::vector<Message>& messages) override {
    std::vector<MPI_Request> requests(messages.size());
    for (std::size_t i = 0; i < messages.size(); ++i) {
      const std::string& bytes = messages[i].bytes;
      if (bytes.size() > std::numeric_limits<int>::max()) MPI_Abort(MPI_COMM_WORLD, MPI_ERR_COUNT);
      MPI_Isend(bytes.data(), static_cast<int>(bytes.size()), MPI_BYTE, messages[i].rank, 0,
                MPI_COMM_WORLD, &requests[i]);
    }
    MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
  }

  std::optional<Message> poll() override {
    int arrived = 0;
    MPI_Status status;
    MPI_Iprobe(MPI_ANY_SOURCE, 0, MPI_COMM_WORLD, &arrived, &status);
    if (arrived == 0) return std::nullopt;
    int length = 0;
    MPI_Get_count(&status, MPI_BYTE, &length);
    Message message{status.MPI_SOURCE, std::string(length, '\0')};
    MPI_Recv(message.bytes.data(), length, MPI_BYTE, message.rank, 0, MPI_COMM_WORLD,
             MPI_STATUS_IGNORE);
    return message;
  }

 private:
  int rank_ = 0;
  int size_ = 1;
  int neighbours_ = 1;
};

}  // namespace
}  // namespace firmgrid

extern "C" firmgrid::Ranks* firmgrid_join_ranks() { return new firmgrid::MpiRanks(); }
