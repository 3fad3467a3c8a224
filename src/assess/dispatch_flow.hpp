#pragma once

#include "assess/ac_check.hpp"
#include "grid/ac_flow.hpp"

namespace firmgrid {

/// A limit passed by less than this, per unit or as a share, is met.
inline constexpr double ac_tolerance = 1e-6;

/// The AC power flow of one program's dispatches, for one thread at a time.
class DispatchFlow {
 public:
  /// Keeps references.
  DispatchFlow(const Study& study, const DayProgram& program, const Sizes& sizes);

  /// Adds the first `steps` of a dispatch, which is by variable in the case's units, to `part`.
  void check(const Inputs& inputs, const std::vector<double>& values, int steps);

  AcCheck part;

 private:
  void write_injections(const Inputs& inputs, const std::vector<double>& values, int step,
                        AcStep& result);
  /// Reactive power takes up some of a generator's rating, which then cannot cover losses.
  void limit_spare(const Inputs& inputs, const std::vector<double>& values, int step);
  void read_losses(AcStep& result);
  void read_voltages(AcStep& result);
  void read_flows(AcStep& result);

  const Network& network_;
  const DayProgram& program_;
  const Sizes& sizes_;
  AcFlow flow_;
  std::vector<bool> references_;
  std::vector<int> systems_;   ///< By bus: which of the parts that exchange no power it is in.
  std::vector<double> spare_;  ///< By such a part: the supply that is to spare.
  std::vector<Complex> injections_;
};

}  // namespace firmgrid
