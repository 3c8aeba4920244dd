#pragma once

#include "model/chooser.hpp"
#include "model/seam.hpp"

namespace pcma {

class CpuSetSolver : public SetSolver {
 public:
  CpuSetSolver(Model& model, const Context& context) : model_(model), choosers_(context) {}

  void sweep(const Ragged<VertexId>& waves, const Context& context) override {
    for (const auto wave : waves) decide(wave, context);
  }
  Graph unexplained_links(const Context& context) override;
  Ragged<std::uint32_t> inner_links(const Cover& cover, const Context& context) override;

 protected:
  void decide(std::span<const VertexId> wave, const Context& context);

 private:
  Ragged<Membership> best_sets(std::span<const VertexId> vertices, const Context& context);

  Model& model_;
  PerWorker<SetChooser> choosers_;
};

}  // namespace pcma
