#pragma once

#include "firmgrid/firmgrid.hpp"
#include "solve/checkpoint.hpp"

namespace firmgrid {

/// A plan's checkpoint file. One that cannot be written costs a warning, not the run.
class Checkpointing {
 public:
  /// Keeps references.
  Checkpointing(const Study& study, const RunOptions& options);

  /// For the searches of this study, which tuning or tightening may have changed. Null without a
  /// file.
  Checkpoint* for_searches_of(const Study& study, const Scale& scale);
  void report(Warnings& warnings) const;
  [[nodiscard]] bool resumed() const { return checkpoint_ && checkpoint_->was_used(); }

 private:
  std::optional<Checkpoint> checkpoint_;
  Warnings warnings_;
  bool failed_ = false;
};

}  // namespace firmgrid
