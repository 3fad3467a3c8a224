// What a run has learnt that outlasts it: for each search, its days' cuts and its best plan. Cuts
// hold whatever path found them, so a resumed search only needs to be of the same days and costs.
#pragma once

#include <chrono>
#include <map>
#include <string>

#include "solve/benders/subproblems.hpp"

namespace firmgrid {

struct SavedSearch {
  Decisions centre;  ///< Empty until the search is on all its days.
  Decisions best;    ///< Empty until it has a plan.
  KnownCuts known;   ///< Without the days' bases.
};

struct SavedRun {
  std::map<std::string, SavedSearch> searches;
  std::string journal;  ///< Of the `bayesian` method.
};

class Checkpoint {
 public:
  /// `save` is called at most every `seconds`, and when a search is stopped.
  Checkpoint(SavedRun resumed, double seconds, std::function<void(const SavedRun&)> save);

  /// Tells apart the searches that follow from those on the same days at other costs.
  void set_context(std::string context) { context_ = std::move(context); }

  /// Gives an unused bank the cuts that were saved for its days, and returns the rest.
  std::optional<SavedSearch> restore(Subproblems& subproblems);
  /// After each pass; `last` at the end of a search that was stopped.
  void note(const Subproblems& subproblems, const Decisions& centre, const Solution& best,
            bool last = false);

  const std::string& restore_journal() {
    used_ |= !run_.journal.empty();
    return run_.journal;
  }
  void note_journal(const std::function<std::string()>& journal, bool last = false);

  [[nodiscard]] bool was_used() const { return used_; }

 private:
  [[nodiscard]] std::string key_of(const Subproblems& subproblems) const;
  [[nodiscard]] bool is_due() const;
  void save();

  SavedRun run_;
  std::chrono::duration<double> interval_;
  std::function<void(const SavedRun&)> save_;
  std::chrono::steady_clock::time_point due_;
  std::string context_;
  bool used_ = false;
};

}  // namespace firmgrid
