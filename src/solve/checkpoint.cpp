#include "solve/checkpoint.hpp"

#include "base/fingerprint.hpp"

namespace firmgrid {
namespace {

KnownCuts cuts_of(const Subproblems& subproblems) {
  KnownCuts known;
  for (int day = 0; day < count(subproblems.problem().days); ++day)
    known.cuts.push_back(subproblems.cuts(day));
  for (const Subproblems& side : subproblems.side_constraints())
    known.side_constraints.push_back(cuts_of(side));
  return known;
}

/// Whether the cuts are as the subproblems would have made them. If so, gives their days empty
/// bases.
bool fit_to(KnownCuts& known, const Subproblems& subproblems) {
  const Problem& problem = subproblems.problem();
  if (known.cuts.size() != problem.days.size() ||
      known.side_constraints.size() != subproblems.side_constraints().size())
    return false;
  const int parameters = problem.first_stage.map_for(problem.days[0]).parameters();
  const auto fits = [&](const CutPool& pool) {
    return std::ranges::all_of(pool.cuts(),
                               [&](const Cut& cut) { return count(cut.slopes) <= parameters; });
  };
  for (int day = 0; day < count(known.cuts); ++day) {
    const DayCuts& cuts = known.cuts[day];
    if (cuts.parts.size() != subproblems.cuts(day).parts.size() ||
        !std::ranges::all_of(cuts.parts, fits) || !fits(cuts.shortfall))
      return false;
  }
  known.memories.resize(known.cuts.size());
  for (int i = 0; i < count(known.side_constraints); ++i) {
    if (!fit_to(known.side_constraints[i], subproblems.side_constraints()[i])) return false;
  }
  return true;
}

}  // namespace

Checkpoint::Checkpoint(SavedRun resumed, double seconds, std::function<void(const SavedRun&)> save)
    : run_(std::move(resumed)),
      interval_(std::min(seconds, 1e9)),
      save_(std::move(save)),
      due_(std::chrono::steady_clock::now() +
           std::chrono::duration_cast<std::chrono::nanoseconds>(interval_)) {}

std::string Checkpoint::key_of(const Subproblems& subproblems) const {
  Fingerprint key;
  key.add_text(context_ + subproblems.name());
  for (const Scenario& day : subproblems.problem().days)
    key.add(day.weight, std::accumulate(day.inputs.begin(), day.inputs.end(), 0.0));
  return key.text();
}

std::optional<SavedSearch> Checkpoint::restore(Subproblems& subproblems) {
  const auto found = run_.searches.find(key_of(subproblems));
  if (found == run_.searches.end() || !subproblems.is_unused()) return std::nullopt;
  SavedSearch saved = found->second;
  const auto sized = [&](const Decisions& point) {
    return point.empty() || count(point) == subproblems.problem().first_stage.decisions();
  };
  if (!fit_to(saved.known, subproblems) || !sized(saved.centre) || !sized(saved.best))
    return std::nullopt;
  subproblems.resume(std::move(saved.known));
  used_ = true;
  return saved;
}

bool Checkpoint::is_due() const { return std::chrono::steady_clock::now() >= due_; }

void Checkpoint::save() {
  const auto start = std::chrono::steady_clock::now();
  save_(run_);
  // On a slow disk, saving still takes at most a tenth of the run.
  const auto now = std::chrono::steady_clock::now();
  const auto interval = std::chrono::duration_cast<std::chrono::nanoseconds>(interval_);
  due_ = now + (interval.count() == 0 ? interval : std::max(interval, 9 * (now - start)));
}

void Checkpoint::note(const Subproblems& subproblems, const Decisions& centre, const Solution& best,
                      bool last) {
  if (!last && !is_due()) return;
  SavedSearch& saved = run_.searches[key_of(subproblems)];
  saved.known = cuts_of(subproblems);
  if (!centre.empty()) saved.centre = centre;
  if (!centre.empty() && best.feasible) saved.best = best.decisions;
  save();
}

void Checkpoint::note_journal(const std::function<std::string()>& journal, bool last) {
  if (!last && !is_due()) return;
  run_.journal = journal();
  save();
}

}  // namespace firmgrid
