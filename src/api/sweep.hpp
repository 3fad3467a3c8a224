#pragma once

#include "api/internals.hpp"
#include "assess/sweep_table.hpp"

namespace firmgrid {

class SweepRun {
 public:
  /// Validates every point.
  SweepRun(CaseSource source, const std::vector<std::string>& variations);

  /// Of all the points together.
  [[nodiscard]] const FileScope& scope() const { return scope_; }
  /// Each point starts from the plan before it, and from its cuts where those still hold.
  [[nodiscard]] SweepTable go(const RunOptions& options) const;

 private:
  [[nodiscard]] std::shared_ptr<const Study> load(const SweepPoint& point) const;

  CaseSource source_;
  SweepTable unplanned_;
  FileScope scope_;
};

}  // namespace firmgrid
