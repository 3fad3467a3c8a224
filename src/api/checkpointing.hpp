#pragma once

#include "firmgrid/firmgrid.hpp"
#include "solve/checkpoint.hpp"

namespace firmgrid {

/// The study's own checkpoint: the `named` file or, where that was another case's, one beside it.
std::optional<std::filesystem::path> own_checkpoint(const Study& study,
                                                    const std::filesystem::path& named);

/// A plan's checkpoint file. One that cannot be written costs a warning, not the run.
class Checkpointing {
 public:
  /// Keeps a reference.
  Checkpointing(const Study& study, const RunOptions& options);

  /// For the searches of this study, which tuning or tightening may have changed. Null without a
  /// file.
  Checkpoint* for_searches_of(const Study& study, const Scale& scale);
  void report(Warnings& warnings) const;
  [[nodiscard]] bool resumed() const { return checkpoint_ && checkpoint_->was_used(); }

 private:
  void save(const SavedRun& run);
  void warn_once(std::string text);

  const Study& study_;
  std::filesystem::path named_;
  std::string fingerprint_;  ///< Most runs end before they save, so it waits until then.
  std::optional<Checkpoint> checkpoint_;
  Warnings warnings_;
};

}  // namespace firmgrid
