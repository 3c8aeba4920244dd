#pragma once

#include "refine/pool.hpp"
#include "refine/size_classes.hpp"

// From judged candidates to one answer, in which each part of the graph has the one that suits it.

namespace pcma {

/// Whether the pool's one candidate, the overlapping fit, is clear, and its members have most
/// of the edge ends. Its scale is the finest, so the partitions are not needed then.
bool is_settled_by_the_fit(const CandidatePool& pool);

/// The pool's parts in which no candidate has much evidence.
Parts faint_parts(const CandidatePool& pool);

struct AdvisedAnswer {
  Candidate answer;
  std::string advice;  ///< For the largest component. See `Detection::scale_advice`.
};

/// The best candidate in each of the pool's parts, which are the connected components. The winners
/// are improved in place.
AdvisedAnswer choose_for_components(CandidatePool& pool, std::span<const PartFacts> facts,
                                    const WholeGraph& whole);

/// A scale that suits one region may leave another empty, or cut it at random. Such a region is
/// judged alone, and takes its best candidate if that is stable.
Candidate fill_unexplained_regions(Candidate answer, const CandidatePool& pool);

/// What is one community among large ones may hold clear communities of its own. Those replace it.
Candidate subdivide_communities(Candidate answer, const CandidatePool& pool);

/// Each candidate that has evidence in some component, with `answer` in the other components.
std::vector<Candidate> alternatives_to(const Candidate& answer, const CandidatePool& pool);

}  // namespace pcma
