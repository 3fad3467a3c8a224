// The steps of each command, from a study to its outcome.
#pragma once

#include "assess/outcome.hpp"
#include "firmgrid/firmgrid.hpp"

namespace firmgrid {

/// Refuses or warns of, without planning, what only shows once the day has been written.
Warnings check_solvable(const Study& study);

Outcome run_plan(const std::shared_ptr<const Study>& study, const RunOptions& options);
Outcome run_evaluation(const std::shared_ptr<const Study>& study,
                       const std::filesystem::path& plan_file);
void export_extensive_form(const Study& study, const std::filesystem::path& file);

}  // namespace firmgrid
