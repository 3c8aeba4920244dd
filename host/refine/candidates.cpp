#include "refine/candidates.hpp"

#include "partition/ensemble.hpp"
#include "partition/spectral.hpp"
#include "refine/overlapping.hpp"
#include "seeds/cliques.hpp"
#include "seeds/paper_seeds.hpp"

namespace pcma {
namespace {

/// Those that every run gets, before the fit has won.
std::uint32_t first_rounds(const Experiment& experiment) {
  return std::min<std::uint32_t>(experiment.settings().rounds, experiment.referee().runs());
}

TaggedCover with_tags_of(const TaggedCover& seeds, Fitted fitted) {
  for (CommunityId& id : fitted.ids) id = id < seeds.size() ? seeds.tags[id] : kUnseeded;
  return {std::move(fitted.members), std::move(fitted.ids)};
}

TaggedCover after_all_rounds(const Experiment& experiment, const TaggedCover& found) {
  const Run& run = experiment.whole();
  const std::uint32_t rounds = experiment.settings().rounds - first_rounds(experiment);
  if (rounds == 0) return found;
  auto fitted = resume_overlapping(experiment.model_of(run), found.members, rounds, ~run.key,
                                   *run.backend, run.context);
  return fitted ? with_tags_of(found, std::move(*fitted)) : found;
}

std::vector<TaggedCover> sweep_through(std::span<const double> resolutions,
                                       const Experiment& experiment, const Run& run) {
  ResolutionSweep sweep(experiment.network_of(run), experiment.tuning(), run.key, run.context);
  std::vector<TaggedCover> covers;
  covers.reserve(resolutions.size());
  for (const double resolution : resolutions)
    covers.push_back(tagged(as_cover(sweep.next(resolution), run.context), kDisjoint));
  return covers;
}

}  // namespace

Candidate overlapping_fit(const Experiment& experiment, const TaggedCover& seeds) {
  Candidate fit = experiment.find([&](const Run& run) {
    // The given seeds have seen the held-out edges.
    const TaggedCover own = run.rerun
                                ? tagged(paper_seeds(run.graded, run.key, run.context), kUnseeded)
                                : TaggedCover();
    const TaggedCover& start = run.rerun ? own : seeds;
    return with_tags_of(
        start, fit_overlapping(experiment.model_of(run), start.members, first_rounds(experiment),
                               run.key, *run.backend, run.context));
  });
  fit.has_overlaps = true;
  // With more edges it should have found more than a rerun. If not, the given seeds were too few
  // for it to be judged by its first round.
  constexpr double kFarFewer = 0.75;
  const auto memberships = [](const Cover& cover) {
    return static_cast<double>(cover.values().size());
  };
  if (memberships(fit.found.members) < kFarFewer * memberships(fit.reruns.front())) {
    fit.found = after_all_rounds(experiment, fit.found);
  } else {
    fit.improve = [&experiment](const Candidate& self) {
      return after_all_rounds(experiment, self.found);
    };
  }
  return fit;
}

std::vector<Candidate> partitions(const Experiment& experiment) {
  const auto resolutions = resolutions_for(experiment.graph(), experiment.tuning());
  auto all = experiment.find_all(
      [&](const Run& run) { return sweep_through(resolutions, experiment, run); });
  for (std::size_t i = 0; i < all.size(); ++i) {
    all[i].improve = [&experiment, resolution = resolutions[i]](const Candidate& self) {
      const Run& run = experiment.whole();
      return tagged(best_of_ensemble(experiment.network_of(run), self.found.members, self.reruns,
                                     resolution, experiment.tuning(), ~run.key, run.context),
                    kDisjoint);
    };
  }
  return all;
}

std::vector<Candidate> partitions_among(const Experiment& experiment, const Parts& parts) {
  const auto vertices = indices_where(experiment.context(), parts.of.size(),
                                      [&](VertexId v) { return parts.of[v] != Parts::kNone; });
  std::vector<double> resolutions;  // The run on all the edges is the first, and sets them.
  return experiment.find_all([&](Run run) {
    run.graded = induced_subgraph(run.graded, vertices, run.context);
    if (!run.rerun) resolutions = resolutions_for(run.graded.graph, experiment.tuning());
    auto covers = sweep_through(resolutions, experiment, run);
    for (TaggedCover& cover : covers) {
      for (VertexId& member : cover.members.values()) member = vertices[member];
    }
    return covers;
  });
}

// Each part is a graph of its own here, or its first eigenvector would take the place of a block's.
Candidate spectral_blocks(const Experiment& experiment, const Parts& parts) {
  const Cover members = members_of(parts, experiment.context());
  Buffer<VertexId> places(parts.of.size(), 0);
  for (const auto part : members) {
    for (VertexId i = 0; i < part.size(); ++i) places[part[i]] = i;
  }
  const auto share_a_part = [&](VertexId a, VertexId b) { return parts.of[a] == parts.of[b]; };
  return experiment.find([&](const Run& run) {
    std::vector<Cover> blocks;
    for (const auto part : members) {
      Run own = run;
      own.graded = subgraph(
          run.graded, part.size(), [&](VertexId i) { return part[i]; },
          [&](VertexId v) { return places[v]; }, share_a_part, run.context);
      blocks.push_back(as_cover(
          spectral_partition(experiment.network_of(own), run.key, run.context), run.context));
      for (VertexId& member : blocks.back().values()) member = part[member];
    }
    return tagged(concatenate(run.context, std::move(blocks)), kDisjoint);
  });
}

Candidate whole_components(const Experiment& experiment) {
  return experiment.find([](const Run& run) {
    return tagged(members_of(connected_components(run.graded.graph, run.context), run.context),
                  kUnseeded);
  });
}

// Cliques do not outlast the loss of edges, so their reruns are those of the components too.
Candidate undivided(const Experiment& experiment, const Standings& standings, bool is_alone) {
  const Graph& graph = experiment.graph();
  Candidate result = whole_components(experiment);
  const Cover components = std::exchange(result.found, {}).members;
  for (std::size_t part = 0; part < components.size(); ++part) {
    const Cover cliques =
        standings[part].empty() ? evident_cliques(graph, components[part]) : Cover();
    for (const auto clique : cliques) result.found.add(clique, kUnseeded);
    if (cliques.empty() && !is_alone && count_cycles(graph, components[part]) > kChanceCycles)
      result.found.add(components[part], kUnseeded);
  }
  return result;
}

}  // namespace pcma
