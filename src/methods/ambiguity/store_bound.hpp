// An upper bound on a day's worst case, in which storage keeps its foresight.
#pragma once

#include "methods/ambiguity/adversary.hpp"
#include "methods/ambiguity/store_chain.hpp"

namespace firmgrid {

/// Reads a day as a `StoreChain`, which is exact if one store is all that links its steps.
///
/// Otherwise the operator is tied, which can only cost more. The stores of a group all keep the
/// same state of charge, and so act as one. Of every other row that links steps, each step's share
/// stays near its value in a schedule, within an equal part of the row's slack.
class StoreBound {
 public:
  /// Stores that move as one.
  using Group = std::vector<int>;

  /// Keeps references.
  StoreBound(const Ambiguity& ambiguity, const DayProgram& program, const Scenario& day,
             const Probe& probe);

  /// Those worth trying, the largest first.
  [[nodiscard]] std::vector<Group> groups() const;
  /// The choices are patterns. There are none if some step cannot be run at all when so tied.
  [[nodiscard]] ChainWorst solve(const Group& group, const std::vector<double>& schedule,
                                 CurveTerms& terms) const;

 private:
  /// A store whose level does nothing but join each step's balance to the next.
  struct Carrier {
    QuantityId level;
    double kept = 1;
    double least = 0;
    double room = 0;
    bool wraps = false;
    std::vector<int> balances;  ///< By step, among the constraints.
  };
  /// lower <= entries <= upper, by quantity, at one step.
  struct Tie {
    std::vector<lp::Entry> entries;
    double lower = 0;
    double upper = 0;
  };

  [[nodiscard]] std::optional<Carrier> read_carrier(const Store& store) const;
  /// By quantity: what the step adds to the energy above the store's least.
  [[nodiscard]] lp::Expression handed(const Carrier& carrier, int step) const;
  /// By step.
  [[nodiscard]] std::vector<std::vector<Tie>> ties(const Group& group,
                                                   const std::vector<double>& schedule) const;
  [[nodiscard]] LoneStep write_step(const Scenario& moved, int step, const lp::Expression& handed,
                                    const std::vector<Tie>& ties) const;

  const Ambiguity& ambiguity_;
  const DayProgram& program_;
  const Scenario& day_;
  const Probe& probe_;
  Scenarios moved_;  ///< By pattern.
  std::vector<Carrier> carriers_;
};

}  // namespace firmgrid
