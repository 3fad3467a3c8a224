#pragma once

#include "methods/moment/rules.hpp"
#include "planning/planner.hpp"

namespace firmgrid {

/// Chooses the sizes together with affine rules for each day, which see at most the settings'
/// `memory` earlier steps. The policy holds them as `Rules`.
///
/// Foresight can only help, so the stochastic problem comes first: its cuts hold here too, and rule
/// out most plans at little cost. Memory then grows 0, 1, 2, 4, ... until the relaxation of
/// `Counterpart` shows that more cannot pay, or the gap no longer moves (see `Patience`). The
/// extensive strategy is the plain counterpart, in one piece.
Planned plan_with_rules(const RuleModel& model, const RuleSettings& settings,
                        const Problem& problem, Strategy strategy, Workers& workers,
                        const SolveOptions& options);

/// The best rules for given sizes, likewise. Their cost is infinite if they cannot keep every
/// limit.
Policy best_rules(const RuleModel& model, const RuleSettings& settings, const Problem& problem,
                  Workers& workers, const Sizes& sizes, const SolveOptions& options);

}  // namespace firmgrid
