#pragma once

#include <optional>
#include <string>
#include <vector>

#include "case/assets.hpp"

namespace firmgrid {

enum class Physics { copperplate, dc, lindistflow, linear_ac };
enum class RatingShape { polygon, box };

struct Bus {
  std::string name;
  double base_kv = 0;  ///< 0 when unknown.
  double v_min = 0.9;
  double v_max = 1.1;
  Origin origin;
  // For the AC power flow alone.
  double shunt_active = 0;    ///< Drawn at 1 per unit.
  double shunt_reactive = 0;  ///< Injected at 1 per unit.
  double v_set = 0;           ///< What a generator of the network file holds it at; 0 if none does.
  // How far inside its limits the linear physics keeps.
  double low_margin = 0;
  double high_margin = 0;
  // The voltage that the network file states, where the AC power flow starts; 0 if it has none.
  double stated_magnitude = 0;
  double stated_radians = 0;
  bool has_own_source = false;  ///< A reference bus whose supply is a generator of the file.
};

/// `r` and `x` are per unit on a base of one `power_unit`, so that `r * P` is a per-unit voltage.
struct Line {
  std::string name;  ///< "line:1-2"; a second circuit between the same buses is "line:1-2#2".
  int from = 0;
  int to = 0;
  double r = 0;
  double x = 0;
  double tap = 1;
  double shift_radians = 0;
  double rating = infinity;
  std::optional<Build> build;
  Origin origin;
  double charging = 0;       ///< Its whole susceptance, for the AC power flow alone.
  double leakage = 0;        ///< Its whole shunt conductance, likewise.
  double rating_margin = 0;  ///< Of its rating, what the linear physics leaves unused.
  // Of the angle at `from` less that at `to`.
  double min_radians = -infinity;
  double max_radians = infinity;
  /// No real line, but what makes `to` a further reference bus: from the slack bus, without
  /// impedance, its tap and shift set the voltage there. Its rating is 0 if `to` has its own
  /// supply.
  bool is_tie = false;

  [[nodiscard]] bool limits_angle() const {
    return min_radians > -infinity || max_radians < infinity;
  }
};

struct Network {
  Physics physics = Physics::copperplate;
  std::vector<Bus> buses;
  std::vector<Line> lines;
  int slack = 0;
  double v_slack = 1;
  RatingShape rating_shape = RatingShape::polygon;
  int rating_sides = 8;
  bool has_true_impedances = true;    ///< Under `dc`, only their ratios need be right.
  double loss_allowance = 0;          ///< The share by which the linear physics raises every load.
  std::vector<std::string> left_out;  ///< The file's buses that are cut off.

  /// By bus: the slack bus, and those that are tied to it.
  [[nodiscard]] std::vector<bool> references() const {
    std::vector<bool> marks(buses.size());
    marks[slack] = true;
    for (const Line& line : lines) {
      if (line.is_tie) marks[line.to] = true;
    }
    return marks;
  }
  [[nodiscard]] bool has_reactive_power() const {
    return physics == Physics::lindistflow || physics == Physics::linear_ac;
  }
};

}  // namespace firmgrid
