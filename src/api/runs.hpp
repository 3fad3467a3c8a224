// The steps of each command, from a study to its outcome.
#pragma once

#include <filesystem>
#include <memory>

#include "api/warm_start.hpp"
#include "assess/outcome.hpp"
#include "firmgrid/firmgrid.hpp"

namespace firmgrid {

/// How much is found out about a plan: its cost; also its tests; also the evidence.
enum class Depth { evaluated, tested, proved };

struct PlanTerms {
  WarmStart* warm_start = nullptr;
  Depth depth = Depth::proved;
  bool explains_failure = true;  ///< Which can take many solves.
  bool checkpointed = false;     ///< As the options ask.
};

Outcome run_plan(const std::shared_ptr<const Study>& study, const RunOptions& options,
                 const PlanTerms& terms = {});

Outcome run_evaluation(const std::shared_ptr<const Study>& study,
                       const std::filesystem::path& plan_file);

}  // namespace firmgrid
