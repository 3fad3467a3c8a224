#include "input/networks/matlab_expression.hpp"

#include <cmath>
#include <numbers>
#include <numeric>

#include "base/basics.hpp"
#include "base/text.hpp"

namespace firmgrid::matlab {
namespace {

/// In numbers: the room that a matrix takes beside its cells.
constexpr double matrix_overhead = 10;
/// A row is gathered from small matrices, whose overhead counts beyond this many.
constexpr int usual_row_parts = 100;

Matrix scalar(double value) { return {.rows = 1, .columns = 1, .cells = {value}}; }

using Function = double (*)(double);

Function find_function(const std::string& name) {
  static const std::map<std::string, Function> functions{{"abs", [](double v) { return std::abs(v); }},
                                                         {"sqrt", [](double v) { return std::sqrt(v); }},
                                                         {"exp", [](double v) { return std::exp(v); }},
                                                         {"log", [](double v) { return std::log(v); }},
                                                         {"sin", [](double v) { return std::sin(v); }},
                                                         {"cos", [](double v) { return std::cos(v); }},
                                                         {"tan", [](double v) { return std::tan(v); }},
                                                         {"asin", [](double v) { return std::asin(v); }},
                                                         {"acos", [](double v) { return std::acos(v); }},
                                                         {"atan", [](double v) { return std::atan(v); }}};
  const auto found = functions.find(name);
  return found == functions.end() ? nullptr : found->second;
}

double apply(double a, char operation, double b) {
  switch (operation) {
    case '+':
      return a + b;
    case '-':
      return a - b;
    case '*':
      return a * b;
    case '/':
      return a / b;
    default:
      return std::pow(a, b);
  }
}

}  // namespace

Origin Parser::place() const {
  return {file_, tokens_[std::min(position_, tokens_.size() - 1)].line};
}

void Parser::refuse(std::string_view cause) const {
  fail(place(), "cannot follow this statement, which may change the network: {:.300}", cause);
}

void Parser::spend(double numbers) const {
  workspace_.computed += numbers;
  if (workspace_.is_exhausted()) {
    fail(place(), "by here the script computes more than the limit of {} numbers in all",
         most_computed_numbers);
  }
}

bool Parser::next_is(std::string_view symbol) const {
  return position_ < tokens_.size() && tokens_[position_].is(symbol);
}

bool Parser::take(std::string_view symbol) {
  if (!next_is(symbol)) return false;
  ++position_;
  return true;
}

void Parser::expect(std::string_view symbol) {
  if (take(symbol)) return;
  expect_end();
  refuse(fmt::format("\"{}\" is missing", symbol));
}

void Parser::expect_end() const {
  if (position_ < tokens_.size()) {
    refuse(fmt::format("\"{}\" is not understood here", tokens_[position_].spelling));
  }
}

std::string Parser::dotted_name() {
  std::string name;
  do {
    if (position_ == tokens_.size() || tokens_[position_].kind != Token::Kind::name) {
      expect_end();
      refuse("it ends too early");
    }
    name += (name.empty() ? "" : ".") + std::string(tokens_[position_++].spelling);
    if (name.size() > longest_name)
      fail(place(), "a name is longer than the limit of {} characters", longest_name);
  } while (take("."));
  return name;
}

const Matrix& Parser::variable(const std::string& name) const {
  if (const auto found = workspace_.unknown.find(name); found != workspace_.unknown.end()) {
    throw InputError(found->second);
  }
  const auto found = workspace_.values.find(name);
  if (found == workspace_.values.end()) {
    refuse(fmt::format("\"{}\" is not a known variable or function", name));
  }
  return found->second;
}

Matrix Parser::combine(const Matrix& left, std::string_view operation, const Matrix& right) const {
  const bool same_shape = left.rows == right.rows && left.columns == right.columns;
  bool cell_by_cell = left.scalar() || right.scalar();
  if (operation == "/") cell_by_cell = right.scalar();
  if (operation == "^") cell_by_cell = left.scalar() && right.scalar();
  if (operation.size() == 2 || operation == "+" || operation == "-") cell_by_cell |= same_shape;
  if (!cell_by_cell) refuse(fmt::format("\"{}\" between these two matrices", operation));
  spend(std::max(count(left.cells), count(right.cells)));
  Matrix result = left.scalar() ? right : left;
  for (std::size_t i = 0; i < result.cells.size(); ++i) {
    result.cells[i] = apply(left.cells[left.scalar() ? 0 : i], operation.back(),
                            right.cells[right.scalar() ? 0 : i]);
  }
  return result;
}

Matrix Parser::expression() {
  std::vector<Matrix> parts;
  parts.push_back(sum());
  while (parts.size() < 3 && take(":")) parts.push_back(sum());
  if (parts.size() == 1) return std::move(parts[0]);
  for (const Matrix& part : parts) {
    if (!part.scalar()) refuse("a range must run between single numbers");
  }
  const double first = parts.front().cells[0];
  const double stride = parts.size() == 3 ? parts[1].cells[0] : 1;
  const double length = std::floor((parts.back().cells[0] - first) / stride + 1e-10) + 1;
  if (std::isnan(length)) refuse("the range has no length");
  spend(std::max(length, 0.0));
  Matrix range{.rows = 1, .columns = static_cast<int>(std::max(length, 0.0))};
  range.cells.reserve(range.columns);
  for (int i = 0; i < range.columns; ++i) range.cells.push_back(first + i * stride);
  return range;
}

bool Parser::starts_new_cell() const {
  return in_brackets_ && tokens_[position_].after_space && position_ + 1 < tokens_.size() &&
         !tokens_[position_ + 1].after_space;
}

Matrix Parser::sum() {
  Matrix value = product();
  while ((next_is("+") || next_is("-")) && !starts_new_cell()) {
    const std::string_view operation = tokens_[position_++].spelling;
    value = combine(value, operation, product());
  }
  return value;
}

Matrix Parser::product() {
  Matrix value = signed_power();
  while (next_is("*") || next_is("/") || next_is(".*") || next_is("./")) {
    const std::string_view operation = tokens_[position_++].spelling;
    value = combine(value, operation, signed_power());
  }
  return value;
}

/// A power binds tighter than a sign before it (-2^2 is -4), but its exponent may have one (10^-3).
Matrix Parser::signed_power() {
  const auto take_sign = [&] {
    double sign = 1;
    for (; next_is("+") || next_is("-"); ++position_) sign *= next_is("-") ? -1 : 1;
    return scalar(sign);
  };
  const Matrix sign = take_sign();
  Matrix value = primary();
  while (next_is("^") || next_is(".^")) {
    const std::string_view operation = tokens_[position_++].spelling;
    const Matrix exponent_sign = take_sign();
    value = combine(value, operation, combine(exponent_sign, "*", primary()));
  }
  if (sign.cells[0] > 0) return value;
  return combine(sign, "*", value);
}

Matrix Parser::primary() {
  if (position_ < tokens_.size() && tokens_[position_].kind == Token::Kind::number) {
    const auto number = parse_number(tokens_[position_].spelling);
    if (!number) refuse(fmt::format("\"{}\" is not a number", tokens_[position_].spelling));
    ++position_;
    return scalar(*number);
  }
  if (!next_is("(") && !next_is("[")) return named_value();
  const bool outside = std::exchange(in_brackets_, next_is("["));
  ++position_;
  Matrix value = in_brackets_ ? literal() : expression();
  expect(in_brackets_ ? "]" : ")");
  in_brackets_ = outside;
  return value;
}

Matrix Parser::named_value() {
  const std::string name = dotted_name();
  const bool defined = workspace_.values.contains(name) || workspace_.unknown.contains(name);
  if (!defined) {
    if (name == "pi") return scalar(std::numbers::pi);
    if (name == "true" || name == "false") return scalar(name == "true" ? 1 : 0);
    if (name == "Inf" || name == "inf") return scalar(infinity);
    if (name == "NaN" || name == "nan") return scalar(std::nan(""));
    if (name == "end" && end_value_ > 0) return scalar(end_value_);
  }
  if (const Function function = find_function(name); !defined && function != nullptr) {
    if (!next_is("(")) expect("(");
    Matrix value = primary();
    spend(count(value.cells));
    for (double& cell : value.cells) cell = function(cell);
    return value;
  }
  const Matrix& whole = variable(name);
  if (!next_is("(") || (in_brackets_ && tokens_[position_].after_space)) {
    spend(count(whole.cells));
    return whole;
  }
  ++position_;
  const Selection chosen = selection(whole);
  Matrix part{.rows = count(chosen.rows), .columns = count(chosen.columns)};
  for (const int row : chosen.rows) {
    for (const int column : chosen.columns) part.cells.push_back(whole.at(row, column));
  }
  return part;
}

Matrix Parser::literal() {
  Matrix matrix;
  while (position_ < tokens_.size() && !next_is("]")) {
    const int line = tokens_[position_].line;
    std::vector<Matrix> parts;
    while (position_ < tokens_.size() && !next_is("]") && !take(";")) {
      if (!parts.empty() && !tokens_[position_].after_space && !tokens_[position_ - 1].is(",")) {
        expect_end();
      }
      if (Matrix part = expression(); !part.cells.empty()) parts.push_back(std::move(part));
      if (count(parts) > usual_row_parts) spend(matrix_overhead);
      take(",");
    }
    if (!parts.empty()) append_row(matrix, parts, line);
  }
  return matrix;
}

void Parser::append_row(Matrix& matrix, const std::vector<Matrix>& parts, int line) const {
  int width = 0;
  for (const Matrix& part : parts) {
    if (part.rows != parts[0].rows) refuse("it joins matrices of unequal height");
    width += part.columns;
  }
  if (matrix.rows > 0 && width != matrix.columns) {
    fail({file_, line}, "this row has {} columns, but the rows above have {}", width,
         matrix.columns);
  }
  spend(static_cast<double>(parts[0].rows) * width);
  matrix.columns = width;
  for (int row = 0; row < parts[0].rows; ++row, ++matrix.rows) {
    for (const Matrix& part : parts) {
      for (int c = 0; c < part.columns; ++c) matrix.cells.push_back(part.at(row, c));
    }
    matrix.lines.push_back(parts[0].lines.empty() ? line : parts[0].lines[row]);
  }
}

std::vector<int> Parser::subscripts(int extent) {
  std::vector<int> indices;
  if (take(":")) {
    spend(extent);
    indices.resize(extent);
    std::iota(indices.begin(), indices.end(), 0);
    return indices;
  }
  const int outer_end = std::exchange(end_value_, extent);
  const Matrix chosen = expression();
  end_value_ = outer_end;
  for (const double index : chosen.cells) {
    if (index < 1 || index > extent || index != std::floor(index)) {
      refuse(fmt::format("the index {:g} is not one of 1 to {}", index, extent));
    }
    indices.push_back(static_cast<int>(index) - 1);
  }
  return indices;
}

Parser::Selection Parser::selection(const Matrix& matrix) {
  const bool outside = std::exchange(in_brackets_, false);
  Selection chosen;
  chosen.rows = subscripts(matrix.rows);
  expect(",");
  chosen.columns = subscripts(matrix.columns);
  expect(")");
  spend(static_cast<double>(chosen.rows.size() * chosen.columns.size()));
  in_brackets_ = outside;
  return chosen;
}

}  // namespace firmgrid::matlab
