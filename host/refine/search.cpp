#include "refine/search.hpp"

#include "refine/answer.hpp"
#include "refine/candidates.hpp"
#include "refine/finish.hpp"
#include "refine/given_count.hpp"
#include "scale/levels.hpp"

namespace pcma {

ClassLevels search(const SizeClass& components, const RefineSettings& settings,
                   const Context& context) {
  // Each method finds its candidates on all the edges, and again without those that are held out.
  const CrossValidation validation(components.graded, settings, context);
  CandidatePool pool(validation, validation.components());
  pool.add(overlapping_fit(validation, components.seeds));
  const bool needs_partitions = !is_settled_by_the_fit(pool);
  if (needs_partitions) {
    pool.add(partitions(validation));
    pool.add(spectral_blocks(validation, faint_parts(pool)));
  }

  // The held-out edges choose for each component. One scale may not suit all of it.
  auto [answer, advice] = choose_for_components(pool, components.whole);
  answer = fill_unexplained_regions(answer, pool);
  answer = subdivide_communities(answer, pool);

  // The other candidates give the other levels, or a count that the caller wants.
  const bool wants_others = (settings.wants_levels || settings.count != 0) && !answer.empty();
  if (wants_others && !needs_partitions) pool.add(partitions(validation));
  const auto others = wants_others ? alternatives_to(answer, pool) : std::vector<Candidate>();
  if (settings.count != 0) return {{with_count(settings.count, answer, others, validation)}};

  // Communities are made connected, and those of a partition get their overlaps.
  const double share = components.share_of_edges();
  ClassLevels result{.share = share, .advice = advice};
  for (const Candidate* level :
       choose_levels(answer, others, validation.referee(), settings.tuning, context)) {
    if (level == &answer) result.chosen = std::ssize(result.levels);
    result.levels.push_back(finish(*level, validation, share));
  }
  if (wants_others && components.whole.has_several_components)
    result.components = finish(one_for_each_component(validation), validation, share);
  return result;
}

}  // namespace pcma
