// pandapower's lines and transformers as MATPOWER's branches, per unit on a base of 1 MVA.
#pragma once

#include "input/networks/omissions.hpp"
#include "input/networks/pandapower_options.hpp"

namespace firmgrid::pandapower {

struct BranchModels {
  [[nodiscard]] Line line(const Element& line, double kv) const;
  /// From its high side to its low, whose buses have these voltages.
  [[nodiscard]] Line transformer(const Element& trafo, double high_kv, double low_kv) const;

  const Tables& tables;
  const SavedOptions& saved;
  bool for_power_flow;  ///< Whose loadings are of the whole rating, whatever share a plan may use.
  Omissions& omissions;
};

}  // namespace firmgrid::pandapower
