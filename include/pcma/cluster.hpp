#pragma once

#include <memory>
#include <string>
#include <vector>

#include "pcma/detect.hpp"

// One run over many processes. See docs/large-graphs.md.

namespace pcma {

struct FilledShare {
  std::size_t pieces = 0;      ///< In this share,
  std::size_t all_pieces = 0;  ///< and in the checkpoint.
  std::string backend;
  std::vector<std::string> notes;
};

/// Does `share` of Step 1, into `context.checkpoint`. A later `detect` takes it from there.
PCMA_API FilledShare fill_checkpoint(const Graph& graph, const EgoOptions& options, Share share,
                                     const Context& context);

namespace detail {
class Ranks;
}

/// The processes that mpirun started. It starts and ends MPI, so a program makes one at most.
class PCMA_API Cluster {
 public:
  /// Throws `Fault::device` if the build has no MPI module.
  Cluster();
  Cluster(const Cluster&) = delete;
  Cluster& operator=(const Cluster&) = delete;
  ~Cluster();

  std::size_t rank() const;

  /// The threads for this rank: its part of the node's cores, unless it is bound to its own.
  unsigned threads() const;

  /// If MPI does not, `threads` is 1, and `detect` takes that and the CPU whatever it is given.
  bool allows_threads() const;

  /// `pcma::detect`, with Step 1 and the overlap tiles spread over the ranks. All call it with the
  /// same graph and options. Rank 0 gets the communities, and the others only their notes.
  Detection detect(const Graph& graph, const Options& options, const Context& context);

  /// Ends every rank, so that none waits for one that failed.
  void abort(int exit_code);

 private:
  std::unique_ptr<detail::Ranks> ranks_;
};

}  // namespace pcma
