#pragma once

#include "files/saved_json.hpp"
#include "methods/bayesian/settings.hpp"
#include "solve/problem.hpp"

namespace firmgrid {

/// The evaluations of a search, kept so that another can go on from them.
class Journal {
 public:
  struct Entry {
    Sizes sizes;
    double cost = 0;
    double excess = 0;  ///< Over the case's limits.
  };

  /// Reads the `resume` file, or else its `journal` if that exists. Refuses one that is
  /// damaged, or of another case, simulator, sampling or seed. Keeps references.
  Journal(const Study& study, const BayesianSettings& settings, const Problem& problem,
          const std::string& checkpointed);

  [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }
  /// Also writes the `journal`, if it has one.
  void add(Entry entry);
  /// What a result and a journal hold under "journal".
  [[nodiscard]] std::string json() const;

  /// As a file of its own.
  [[nodiscard]] std::string document() const;

 private:
  /// A document that is `rewritten` may hold nothing but its journal.
  void read(const SavedJson& document, bool rewritten = false);
  [[nodiscard]] Entry read_entry(const nlohmann::json& evaluation) const;

  const Study& study_;
  const BayesianSettings& settings_;
  const Problem& problem_;
  std::string fingerprint_;
  std::vector<Entry> entries_;
};

}  // namespace firmgrid
