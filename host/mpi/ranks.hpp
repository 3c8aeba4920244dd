#pragma once

#include <cstddef>
#include <memory>
#include <span>

#include "pcma/context.hpp"

namespace pcma {
namespace detail {

/// The processes of one run, of which rank 0 leads. The two sides of a transfer give equal sizes.
class Ranks {
 public:
  virtual ~Ranks() = default;

  virtual Share in_run() const = 0;
  virtual Share on_node() const = 0;

  virtual void broadcast(std::span<std::byte> bytes) = 0;
  virtual void send_to_leader(std::span<const std::byte> bytes) = 0;
  virtual void receive(std::size_t rank, std::span<std::byte> bytes) = 0;

  /// Ends every rank, so that none waits for one that failed.
  virtual void abort(int exit_code) = 0;

  /// Whether MPI lets this process have other threads, which make no calls to it.
  virtual bool allows_threads() const = 0;
};

}  // namespace detail

using detail::Ranks;

/// Starts MPI. It is in a module beside the command or the library, so that no other run needs or
/// loads it.
std::unique_ptr<Ranks> join_ranks();

}  // namespace pcma
