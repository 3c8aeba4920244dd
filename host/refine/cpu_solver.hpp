#pragma once

#include "refine/chooser.hpp"
#include "refine/seam.hpp"

namespace pcma {

class CpuSetSolver : public SetSolver {
 public:
  CpuSetSolver(Model& model, const Context& context) : model_(model), choosers_(context) {}

  void sweep(const Ragged<VertexId>& waves, const Context& context) override {
    for (const auto wave : waves) decide(wave, context);
  }

 protected:
  void decide(std::span<const VertexId> wave, const Context& context);

 private:
  Ragged<Membership> best_sets(std::span<const VertexId> vertices, const Context& context);

  Model& model_;
  PerWorker<SetChooser> choosers_;
};

}  // namespace pcma
