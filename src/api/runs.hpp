// The steps of each command, from a study to its outcome.
#pragma once

#include <map>

#include "assess/outcome.hpp"
#include "firmgrid/firmgrid.hpp"
#include "solve/strategy.hpp"

namespace firmgrid {

/// Reads a case, and also refuses or warns of what only shows once its day has been written.
std::shared_ptr<const Study> load_study(const std::filesystem::path& file,
                                        const std::vector<std::string>& overrides);

/// What one plan hands to the next in a sweep.
struct Handover {
  std::map<std::pair<std::string, Dimension>, double> plan;  ///< In the case's units.
  /// Set while the days cost the same at given sizes, so that their cuts still hold.
  std::optional<Scale> scale;
  Carryover days;
};

Outcome run_plan(const std::shared_ptr<const Study>& study, const RunOptions& options,
                 Handover* handover = nullptr);
Outcome run_evaluation(const std::shared_ptr<const Study>& study,
                       const std::filesystem::path& plan_file);
void export_extensive_form(const Study& study, const std::filesystem::path& file);

}  // namespace firmgrid
