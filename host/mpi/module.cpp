// The only file that sees MPI. Its default error handler ends the run on any failure.

#include <mpi.h>

#include <algorithm>
#include <chrono>
#include <thread>

#include "mpi/ranks.hpp"
#include "pcma/export.hpp"

namespace pcma {
namespace {

class MpiRanks final : public Ranks {
 public:
  MpiRanks() {
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
    allows_threads_ = provided >= MPI_THREAD_FUNNELED;
    MPI_Comm node = MPI_COMM_NULL;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    in_run_ = place_in(MPI_COMM_WORLD);
    on_node_ = place_in(node);
    MPI_Comm_free(&node);
  }
  MpiRanks(const MpiRanks&) = delete;
  MpiRanks& operator=(const MpiRanks&) = delete;
  ~MpiRanks() override { MPI_Finalize(); }

  Share in_run() const override { return in_run_; }
  Share on_node() const override { return on_node_; }
  bool allows_threads() const override { return allows_threads_; }

  void broadcast(std::span<std::byte> bytes) override {
    transfer(bytes, [](std::byte* data, int size, MPI_Request* request) {
      MPI_Ibcast(data, size, MPI_BYTE, 0, MPI_COMM_WORLD, request);
    });
  }

  void send_to_leader(std::span<const std::byte> bytes) override {
    transfer(bytes, [](const std::byte* data, int size, MPI_Request* request) {
      MPI_Isend(data, size, MPI_BYTE, 0, 0, MPI_COMM_WORLD, request);
    });
  }

  void receive(std::size_t rank, std::span<std::byte> bytes) override {
    transfer(bytes, [rank](std::byte* data, int size, MPI_Request* request) {
      MPI_Irecv(data, size, MPI_BYTE, static_cast<int>(rank), 0, MPI_COMM_WORLD, request);
    });
  }

  void abort(int exit_code) override { MPI_Abort(MPI_COMM_WORLD, exit_code); }

 private:
  static Share place_in(MPI_Comm group) {
    int index = 0;
    int count = 0;
    MPI_Comm_rank(group, &index);
    MPI_Comm_size(group, &count);
    return {static_cast<std::size_t>(index), static_cast<std::size_t>(count)};
  }

  /// In parts, since MPI counts in ints. A long wait is spent asleep: MPI's own would spin, on a
  /// core that the leader could use.
  template <class Byte, class Start>
  static void transfer(std::span<Byte> bytes, Start start) {
    using namespace std::chrono_literals;
    constexpr std::size_t kPart = std::size_t{1} << 24;
    for (std::size_t done = 0; done < bytes.size(); done += kPart) {
      MPI_Request request = MPI_REQUEST_NULL;
      start(&bytes[done], static_cast<int>(std::min(kPart, bytes.size() - done)), &request);
      const auto patience = std::chrono::steady_clock::now() + 50ms;
      for (int is_done = 0; is_done == 0; MPI_Test(&request, &is_done, MPI_STATUS_IGNORE)) {
        if (std::chrono::steady_clock::now() > patience) std::this_thread::sleep_for(200us);
      }
    }
  }

  Share in_run_;
  Share on_node_;
  bool allows_threads_;
};

}  // namespace
}  // namespace pcma

extern "C" PCMA_API pcma::Ranks* pcma_join_ranks() { return new pcma::MpiRanks; }
