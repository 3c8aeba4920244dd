#pragma once

#include <cstddef>
#include <memory>
#include <span>

namespace pcma {

/// The processes of one run, of which rank 0 leads. The two sides of a transfer give equal sizes.
class Ranks {
 public:
  struct Place {
    std::size_t index = 0;
    std::size_t count = 1;
  };

  virtual ~Ranks() = default;

  virtual Place in_run() const = 0;
  virtual Place on_node() const = 0;

  virtual void broadcast(std::span<std::byte> bytes) = 0;
  virtual void send_to_leader(std::span<const std::byte> bytes) = 0;
  virtual void receive(std::size_t rank, std::span<std::byte> bytes) = 0;

  /// Ends every rank, so that none waits for one that failed.
  virtual void abort(int exit_code) = 0;
};

/// Starts MPI. It is in a module beside the command, so that no other run needs or loads it.
std::unique_ptr<Ranks> join_ranks();

}  // namespace pcma
