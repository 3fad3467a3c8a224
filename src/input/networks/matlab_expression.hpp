// Arithmetic on scalars and matrices, as MATPOWER cases use it in cells and unit conversions.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "base/origin.hpp"
#include "input/networks/matlab_tokens.hpp"

namespace firmgrid::matlab {

struct Matrix {
  int rows = 0;
  int columns = 0;
  std::vector<double> cells;  ///< Row by row.
  std::vector<int> lines;     ///< Where each row of a literal was written.

  [[nodiscard]] bool scalar() const { return cells.size() == 1; }
  [[nodiscard]] double at(int row, int column) const { return cells[row * columns + column]; }
};

/// Variables by their dotted names. One that was set in a way that we cannot follow keeps the
/// reason in `unknown`, which becomes the error if its value is ever needed.
struct Workspace {
  std::map<std::string, Matrix> values;
  std::map<std::string, std::string> unknown;
  double computed =
      0;  ///< How many numbers have been made or copied, which bounds time and memory.

  [[nodiscard]] bool is_exhausted() const { return computed > most_computed_numbers; }
};

/// Reads one statement from left to right. Whatever it cannot follow is an `InputError`.
class Parser {
 public:
  Parser(const Statement& tokens, Workspace& workspace, const std::string& file)
      : tokens_(tokens), workspace_(workspace), file_(file) {}

  struct Selection {
    std::vector<int> rows;
    std::vector<int> columns;
  };

  bool take(std::string_view symbol);
  void expect(std::string_view symbol);
  void expect_end() const;
  std::string dotted_name();
  Matrix expression();
  /// The subscripts that follow an opening parenthesis, and the closing one.
  Selection selection(const Matrix& matrix);
  [[nodiscard]] const Matrix& variable(const std::string& name) const;
  /// Before that many numbers are made.
  void spend(double numbers) const;
  [[noreturn]] void refuse(std::string_view cause) const;

 private:
  [[nodiscard]] Origin place() const;
  [[nodiscard]] bool next_is(std::string_view symbol) const;
  [[nodiscard]] bool starts_new_cell() const;
  Matrix sum();
  Matrix product();
  Matrix signed_power();
  Matrix primary();
  Matrix named_value();
  Matrix literal();
  void append_row(Matrix& matrix, const std::vector<Matrix>& parts, int line) const;
  std::vector<int> subscripts(int extent);
  [[nodiscard]] Matrix combine(const Matrix& left, std::string_view operation,
                               const Matrix& right) const;

  const Statement& tokens_;
  Workspace& workspace_;
  const std::string& file_;
  std::size_t position_ = 0;
  bool in_brackets_ = false;
  int end_value_ = 0;  ///< What `end` means in the subscript being read.
};

}  // namespace firmgrid::matlab
