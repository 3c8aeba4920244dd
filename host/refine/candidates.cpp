#include "refine/candidates.hpp"

#include "graph/cover.hpp"
#include "partition/ensemble.hpp"
#include "partition/spectral.hpp"
#include "refine/overlapping.hpp"
#include "seeds/paper_seeds.hpp"

namespace pcma {
namespace {

std::vector<Candidate> only(Candidate candidate) {
  std::vector<Candidate> all;
  all.push_back(std::move(candidate));
  return all;
}

/// The rounds that every run gets, before the fit has won.
std::uint32_t first_rounds(const CrossValidation& validation) {
  return std::min<std::uint32_t>(validation.settings().rounds, validation.referee().runs());
}

TaggedCover with_tags_of(const TaggedCover& seeds, Fitted fitted) {
  for (CommunityId& id : fitted.ids) id = id < seeds.size() ? seeds.tags[id] : kUnseeded;
  return {std::move(fitted.members), std::move(fitted.ids)};
}

TaggedCover after_all_rounds(const CrossValidation& validation, const TaggedCover& found) {
  const Run& run = validation.full_run();
  const std::uint32_t rounds = validation.settings().rounds - first_rounds(validation);
  if (rounds == 0) return found;
  auto fitted = resume_overlapping(validation.model_of(run), found.members, rounds, ~run.key,
                                   *run.backend, run.context);
  return fitted ? with_tags_of(found, std::move(*fitted)) : found;
}

std::vector<TaggedCover> sweep_through(std::span<const double> resolutions,
                                       const CrossValidation& validation, const Run& run) {
  ResolutionSweep sweep(validation.network_of(run), validation.tuning(), run.key, run.context);
  std::vector<TaggedCover> covers;
  covers.reserve(resolutions.size());
  for (const double resolution : resolutions)
    covers.push_back(tagged(as_cover(sweep.next(resolution), run.context), kDisjoint));
  return covers;
}

}  // namespace

std::vector<Candidate> overlapping_fit(const CrossValidation& validation,
                                       const TaggedCover& seeds) {
  Candidate fit = validation.find([&](const Run& run) {
    // The given seeds have seen the held-out edges.
    const TaggedCover own = run.rerun
                                ? tagged(paper_seeds(run.graded, run.key, run.context), kUnseeded)
                                : TaggedCover();
    const TaggedCover& start = run.rerun ? own : seeds;
    return with_tags_of(
        start, fit_overlapping(validation.model_of(run), start.members, first_rounds(validation),
                               run.key, *run.backend, run.context));
  });
  fit.has_overlaps = true;
  // With more edges it should have found more than a rerun. If not, the given seeds were too few,
  // and later rounds must make up for them before it is judged.
  if (fit.found.members.values().size() < fit.reruns.front().values().size()) {
    fit.found = after_all_rounds(validation, fit.found);
  } else {
    fit.improve = [&validation](const Candidate& self) {
      return after_all_rounds(validation, self.found);
    };
  }
  return only(std::move(fit));
}

std::vector<Candidate> partitions(const CrossValidation& validation) {
  const auto resolutions = resolutions_for(validation.graph(), validation.tuning());
  auto all = validation.find_all(
      [&](const Run& run) { return sweep_through(resolutions, validation, run); });
  for (std::size_t i = 0; i < all.size(); ++i) {
    all[i].improve = [&validation, resolution = resolutions[i]](const Candidate& self) {
      const Run& run = validation.full_run();
      return tagged(best_of_ensemble(validation.network_of(run), self.found.members, self.reruns,
                                     resolution, validation.tuning(), ~run.key, run.context),
                    kDisjoint);
    };
  }
  return all;
}

std::vector<Candidate> partitions_among(const CrossValidation& validation, const Parts& parts) {
  const auto vertices = indices_where(validation.context(), parts.of.size(),
                                      [&](VertexId v) { return parts.of[v] != Parts::kNone; });
  const auto resolutions = resolutions_for(
      induced_subgraph({validation.graph(), {}}, vertices, validation.context()).graph,
      validation.tuning());
  return validation.find_all([&](Run run) {
    run.graded = induced_subgraph(run.graded, vertices, run.context);
    auto covers = sweep_through(resolutions, validation, run);
    for (TaggedCover& cover : covers) rename_members(cover.members, vertices);
    return covers;
  });
}

// Each part is a graph of its own here, or its first eigenvector would take the place of a block's.
std::vector<Candidate> spectral_blocks(const CrossValidation& validation, const Parts& parts) {
  if (parts.count == 0) return {};
  const Cover members = members_of(parts, validation.context());
  Buffer<VertexId> places(parts.of.size(), 0);
  for (const auto part : members) {
    for (VertexId i = 0; i < part.size(); ++i) places[part[i]] = i;
  }
  const auto share_a_part = [&](VertexId a, VertexId b) { return parts.of[a] == parts.of[b]; };
  return only(validation.find([&](const Run& run) {
    std::vector<Cover> blocks;
    for (const auto part : members) {
      Run own = run;
      own.graded = subgraph(
          run.graded, part.size(), [&](VertexId i) { return part[i]; },
          [&](VertexId v) { return places[v]; }, share_a_part, run.context);
      blocks.push_back(as_cover(
          spectral_partition(validation.network_of(own), run.key, run.context), run.context));
      rename_members(blocks.back(), part);
    }
    return tagged(concatenate(run.context, std::move(blocks)), kDisjoint);
  }));
}

Candidate one_for_each_component(const CrossValidation& validation) {
  return validation.find([&](const Run& run) {
    const Parts components =
        run.rerun ? connected_components(run.graded.graph, run.context) : validation.components();
    return tagged(members_of(components, run.context), kUnseeded);
  });
}

}  // namespace pcma
