// The fields of a MATPOWER case, and the columns of its tables.
#pragma once

#include <filesystem>

#include "base/basics.hpp"
#include "input/networks/matlab_expression.hpp"

namespace firmgrid::matpower {

/// Counted from 1, as MATPOWER's manual does.
struct Column {
  int number;
  const char* name;
};

inline constexpr Column bus_i{1, "bus_i"}, bus_type{2, "type"}, pd{3, "Pd"}, qd{4, "Qd"},
    gs{5, "Gs"}, bs{6, "Bs"}, vm{8, "Vm"}, va{9, "Va"}, base_kv{10, "baseKV"}, vmax{12, "Vmax"},
    vmin{13, "Vmin"};
inline constexpr Column fbus{1, "fbus"}, tbus{2, "tbus"}, br_r{3, "r"}, br_x{4, "x"}, br_b{5, "b"},
    rate_a{6, "rateA"}, ratio{9, "ratio"}, angle{10, "angle"}, br_status{11, "status"},
    angmin{12, "angmin"}, angmax{13, "angmax"};
inline constexpr Column gen_bus{1, "bus"}, pg{2, "Pg"}, qg{3, "Qg"}, qmax{4, "Qmax"},
    qmin{5, "Qmin"}, vg{6, "Vg"}, gen_status{8, "status"}, pmax{9, "Pmax"}, pmin{10, "Pmin"},
    pc1{11, "Pc1"}, pc2{12, "Pc2"}, ramp_agc{17, "ramp_agc"}, ramp_10{18, "ramp_10"},
    ramp_30{19, "ramp_30"};
inline constexpr Column cost_model{1, "model"}, cost_count{4, "n"};
inline constexpr Column dcline_status{3, "status"};

inline constexpr int load_bus = 1;
inline constexpr int voltage_bus = 2;
inline constexpr int reference_bus = 3;
inline constexpr int isolated_bus = 4;

class Row {
 public:
  Row(const matlab::Matrix& table, int index, const std::string& file)
      : origin{file, table.lines[index]}, table_(table), index_(index) {}

  /// A finite number.
  double operator[](const Column& column) const;
  /// May be `Inf`.
  [[nodiscard]] double limit(const Column& column) const;
  /// 0 if the table ends before that column, or has `NaN` there.
  [[nodiscard]] double optional(const Column& column) const;

  Origin origin;

 private:
  const matlab::Matrix& table_;
  int index_;
};

class Tables {
 public:
  Tables(const std::filesystem::path& path, const Origin& asked_at);

  [[nodiscard]] bool has(const std::string& field) const;
  /// Refuses a field that is missing, or was set in a way that we cannot follow.
  [[nodiscard]] std::vector<Row> rows(const std::string& field) const;
  [[nodiscard]] std::vector<Row> rows_if_any(const std::string& field) const;
  /// All that are not empty, without their subfields.
  [[nodiscard]] std::vector<std::string> fields() const;

  /// `index` is `none` for a bus that is out of service.
  void add_bus(const Row& row, int index);
  [[nodiscard]] int bus(const Row& row, const Column& column) const;

  std::string file;

 private:
  matlab::Workspace fields_;
  std::map<double, int> buses_;
};

}  // namespace firmgrid::matpower
