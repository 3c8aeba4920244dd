#pragma once

#include <string>

#include "pcma/detect.hpp"

namespace pcma::cli {

/// A finished `pcma detect`.
struct Run {
  const std::string& graph_path;
  const Graph& graph;
  const std::string& preset;
  const Options& options;
  unsigned threads;
  const Detection& detection;
};

std::string describe(const Graph& graph);
std::string describe(const Cover& cover, std::size_t vertex_count);

/// A few lines for a person.
std::string summary(const Run& run);

/// The same and more, for a program.
std::string report_json(const Run& run);

}  // namespace pcma::cli
