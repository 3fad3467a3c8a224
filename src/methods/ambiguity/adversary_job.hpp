// An adversary's turn, as a job for any thread or rank.
#pragma once

#include "cluster/share.hpp"
#include "methods/ambiguity/proof.hpp"

namespace firmgrid {

struct AdversaryJob {
  enum class Move { stay, search, prove };

  struct Task {
    Scenario day;
    Parameters parameters;
    AdversaryMemory memory;
    std::optional<Finding>
        finding;  ///< A proof starts from one. Absent after a search that was stopped.
    double bound = infinity;
  };

  Ambiguity ambiguity;
  double radius_dual = 0;
  double accuracy = 0;
  Move move = Move::search;
  Adversary::Effort effort = Adversary::Effort::quick;
  double proof_tolerance = 0;
  double proof_work = 0;

  void operator()(Task& task, DaySolver& solver, const Stop& stop) const {
    const DayProgram& program = solver.day().program;
    Adversary adversary(ambiguity, program, task.day, task.memory);
    const Probe probe{task.parameters, radius_dual, accuracy, solver};
    if (move == Move::stay) task.finding = adversary.stay(probe);
    if (move == Move::search && !stop()) task.finding = adversary.search(probe, effort);
    if (move != Move::prove) return;
    Proof proof =
        prove_worst(adversary, ambiguity, program, probe, task.finding.value_or(Finding()),
                    {proof_tolerance, proof_work, stop});
    task.finding = std::move(proof.worst);
    task.bound = proof.bound;
  }
};

}  // namespace firmgrid
