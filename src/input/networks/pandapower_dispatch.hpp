// pandapower's controllable elements as generators, with the limits and costs of its optimal flow.
#pragma once

#include "input/networks/network_file.hpp"
#include "input/networks/omissions.hpp"
#include "input/networks/pandapower_tables.hpp"

namespace firmgrid::pandapower {

class Dispatch {
 public:
  /// Keeps references.
  Dispatch(const Tables& tables, const NetworkFileOptions& options, Omissions& omissions);

  [[nodiscard]] bool has_costs() const { return !costs_.empty(); }
  [[nodiscard]] bool has_cost(const Element& unit) const { return costs_.contains(unit.name()); }
  /// Of a `gen`, `sgen`, `ext_grid` or `load`. A load's output is negative, and a limit that the
  /// file leaves open is infinite.
  Generator generator(const Element& unit, int bus);

 private:
  void omit(const Element& unit, const std::string& cause);
  void read_limits(const Element& unit, Generator& generator);
  void read_polynomial(const Element& unit, const Element& cost, Generator& generator);
  void read_pieces(const Element& cost, Generator& generator) const;

  const NetworkFileOptions& options_;
  double units_;
  Omissions& omissions_;
  std::map<std::string, const Element*> costs_;  ///< Of active power, by the element's name.
  std::set<std::string> reactive_costs_;
};

}  // namespace firmgrid::pandapower
