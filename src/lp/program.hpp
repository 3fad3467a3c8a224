#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "base/basics.hpp"

namespace firmgrid::lp {

/// In a scaled program, a bound this far off is no bound, but its size can defeat the solver.
inline constexpr double far_bound = 1e9;

struct Entry {
  int column = 0;
  double value = 0;

  bool operator==(const Entry& other) const = default;
};

/// constant + sum of value * column.
struct Expression {
  std::vector<Entry> entries;
  double constant = 0;

  [[nodiscard]] double at(const std::vector<double>& columns) const {
    double sum = constant;
    for (const Entry& entry : entries) sum += entry.value * columns[entry.column];
    return sum;
  }
  void add(double weight, const Expression& other) {
    constant += weight * other.constant;
    for (const Entry& entry : other.entries)
      entries.push_back({entry.column, weight * entry.value});
  }
};

/// Minimise cost . x + offset, within bounds on the columns and on the rows, which are sparse.
struct Program {
  std::vector<double> cost;
  std::vector<double> lower;
  std::vector<double> upper;
  std::vector<int> integer_columns;
  double offset = 0;

  std::vector<double> row_lower;
  std::vector<double> row_upper;
  std::vector<int> row_start{0};
  std::vector<int> index;
  std::vector<double> value;

  /// Empty, or one for each: only files need them.
  std::vector<std::string> column_names;
  std::vector<std::string> row_names;

  [[nodiscard]] int columns() const { return count(cost); }
  [[nodiscard]] int rows() const { return count(row_lower); }

  int add_column(double column_cost, double low, double high) {
    cost.push_back(column_cost);
    lower.push_back(low);
    upper.push_back(high);
    return columns() - 1;
  }

  /// A row is written as its entries, in distinct columns, and then `end_row`.
  void add_entry(int column, double coefficient) {
    if (coefficient == 0) return;
    index.push_back(column);
    value.push_back(coefficient);
  }

  void end_row(double low, double high) {
    row_lower.push_back(low);
    row_upper.push_back(high);
    row_start.push_back(count(index));
  }

  /// Adds a whole row, summing entries that share a column.
  void add_row(std::vector<Entry> entries, double low, double high);
  /// Empties the program but keeps its memory.
  void clear();
};

}  // namespace firmgrid::lp
