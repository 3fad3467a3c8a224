#include "input/networks/matpower_script.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "base/basics.hpp"
#include "base/text.hpp"
#include "files/text_file.hpp"

namespace firmgrid::matlab {
namespace {

/// In numbers: the work of defining one constant.
constexpr double definition_work = 100;

using Constants = std::vector<std::pair<std::string, int>>;

/// What MATPOWER's index functions return, in the order in which they return it.
const std::map<std::string, Constants>& index_functions() {
  static const std::map<std::string, Constants> functions{
      {"idx_bus", {{"PQ", 1},       {"PV", 2},    {"REF", 3},    {"NONE", 4},     {"BUS_I", 1},
                   {"BUS_TYPE", 2}, {"PD", 3},    {"QD", 4},     {"GS", 5},       {"BS", 6},
                   {"BUS_AREA", 7}, {"VM", 8},    {"VA", 9},     {"BASE_KV", 10}, {"ZONE", 11},
                   {"VMAX", 12},    {"VMIN", 13}, {"LAM_P", 14}, {"LAM_Q", 15},   {"MU_VMAX", 16},
                   {"MU_VMIN", 17}}},
      {"idx_brch",
       {{"F_BUS", 1},      {"T_BUS", 2},  {"BR_R", 3},    {"BR_X", 4},    {"BR_B", 5},
        {"RATE_A", 6},     {"RATE_B", 7}, {"RATE_C", 8},  {"TAP", 9},     {"SHIFT", 10},
        {"BR_STATUS", 11}, {"PF", 14},    {"QF", 15},     {"PT", 16},     {"QT", 17},
        {"MU_SF", 18},     {"MU_ST", 19}, {"ANGMIN", 12}, {"ANGMAX", 13}, {"MU_ANGMIN", 20},
        {"MU_ANGMAX", 21}}},
      {"idx_gen",
       {{"GEN_BUS", 1},   {"PG", 2},       {"QG", 3},         {"QMAX", 4},     {"QMIN", 5},
        {"VG", 6},        {"MBASE", 7},    {"GEN_STATUS", 8}, {"PMAX", 9},     {"PMIN", 10},
        {"MU_PMAX", 22},  {"MU_PMIN", 23}, {"MU_QMAX", 24},   {"MU_QMIN", 25}, {"PC1", 11},
        {"PC2", 12},      {"QC1MIN", 13},  {"QC1MAX", 14},    {"QC2MIN", 15},  {"QC2MAX", 16},
        {"RAMP_AGC", 17}, {"RAMP_10", 18}, {"RAMP_30", 19},   {"RAMP_Q", 20},  {"APF", 21}}},
      {"idx_cost",
       {{"PW_LINEAR", 1},
        {"POLYNOMIAL", 2},
        {"MODEL", 1},
        {"STARTUP", 2},
        {"SHUTDOWN", 3},
        {"NCOST", 4},
        {"COST", 5}}}};
  return functions;
}

class Script {
 public:
  explicit Script(std::string file) : file_(std::move(file)) {}

  /// False once the case's function has ended.
  bool run(const Statement& statement) {
    const Token& first = statement[0];
    if (follows_branch(statement)) return true;
    if (first.is("return") || first.is("end") || first.is("endfunction")) return false;
    if (first.is("function")) return !started_ && read_header(statement);
    started_ = true;
    constexpr std::array control{"for", "parfor", "while", "switch", "try", "do", "global"};
    constexpr std::array printing{"disp", "display", "fprintf", "warning"};
    if (std::ranges::count(printing, first.spelling) > 0) return true;
    if (first.is("define_constants") && statement.size() == 1) {
      for (const auto& [function, constants] : index_functions()) {
        Parser(statement, workspace_, file_).spend(definition_work * count(constants));
        for (const auto& [name, value] : constants) define(name, value);
      }
    } else if (first.is("[")) {
      assign_indices(statement);
    } else if (std::ranges::count(control, first.spelling) > 0 ||
               std::ranges::none_of(statement, [](const Token& token) { return token.is("="); })) {
      Parser(statement, workspace_, file_)
          .refuse(fmt::format("only assignments are understood, not \"{}\"", first.spelling));
    } else {
      assign(statement);
    }
    return true;
  }

  Workspace result_fields() {
    if (!branches_.empty()) fail({file_, branches_.back().line}, "this \"if\" has no \"end\"");
    Workspace fields;
    const std::string prefix = result_ + ".";
    for (auto& [name, value] : workspace_.values) {
      if (name.starts_with(prefix)) fields.values[name.substr(prefix.size())] = std::move(value);
    }
    for (const auto& [name, reason] : workspace_.unknown) {
      if (name.starts_with(prefix)) fields.unknown[name.substr(prefix.size())] = reason;
    }
    return fields;
  }

 private:
  /// An open `if`, or any block within statements that are skipped.
  struct Block {
    int line = 0;
    bool runs = false;
    bool is_settled = true;  ///< No later branch of it may run.
  };

  /// True if the statement belongs to an `if`, or stands in a branch that is not taken.
  bool follows_branch(const Statement& statement) {
    const Token& first = statement[0];
    const bool skips = !branches_.empty() && !branches_.back().runs;
    if (first.is("if")) branches_.push_back({.line = first.line, .is_settled = skips});
    if (branches_.empty()) return false;
    constexpr std::array opening{"for", "parfor", "while", "switch", "try"};
    constexpr std::array closing{"end",      "endif",     "endfor",
                                 "endwhile", "endswitch", "end_try_catch"};
    if (first.is("if") || first.is("elseif") || first.is("else")) {
      Parser parser(statement, workspace_, file_);
      parser.expect(first.spelling);
      if (first.is("else")) parser.expect_end();
      Block& block = branches_.back();
      block.runs = !block.is_settled && (first.is("else") || holds(parser));
      block.is_settled |= block.runs;
      started_ = true;
    } else if (std::ranges::count(closing, first.spelling) > 0) {
      branches_.pop_back();
    } else if (skips && std::ranges::count(opening, first.spelling) > 0) {
      branches_.push_back({.line = first.line});
    } else {
      if (!skips && first.is("return")) branches_.clear();
      return skips;
    }
    return true;
  }

  static bool holds(Parser& parser) {
    const Matrix condition = parser.expression();
    parser.expect_end();
    if (!condition.scalar() || std::isnan(condition.cells[0]))
      parser.refuse("a condition must be one number");
    return condition.cells[0] != 0;
  }

  bool read_header(const Statement& statement) {
    if (statement.size() > 2 && statement[2].is("=")) {
      result_ = statement[1].spelling;
    } else if (statement.size() > 3 && statement[1].is("[") && statement[3].is("]")) {
      result_ = statement[2].spelling;
    } else {
      fail({file_, statement[0].line},
           "this is not version 2 of the MATPOWER format, which starts \"function mpc = name\"");
    }
    started_ = true;
    return true;
  }

  void define(const std::string& name, int value) {
    workspace_.values[name] = {.rows = 1, .columns = 1, .cells = {static_cast<double>(value)}};
    workspace_.unknown.erase(name);
  }

  /// `[PQ, PV, ...] = idx_bus`
  void assign_indices(const Statement& statement) {
    Parser parser(statement, workspace_, file_);
    std::vector<std::string> names;
    for (parser.expect("["); !parser.take("]"); parser.take(",")) {
      names.push_back(parser.take("~") ? "~" : parser.dotted_name());
    }
    parser.expect("=");
    const std::string function = parser.dotted_name();
    const auto found = index_functions().find(function);
    if (found == index_functions().end() || names.size() > found->second.size()) {
      parser.refuse(fmt::format("it calls \"{}\" for {} values", function, names.size()));
    }
    if (parser.take("(")) parser.expect(")");
    parser.expect_end();
    for (int i = 0; i < count(names); ++i) define(names[i], found->second[i].second);
  }

  void assign(const Statement& statement) {
    Parser parser(statement, workspace_, file_);
    const std::string name = parser.dotted_name();
    if (name == result_) {
      const bool empty_struct = statement.size() <= 5 && statement.size() > 2 &&
                                statement[2].is("struct") && result_fields_untouched_;
      if (!empty_struct) parser.refuse("it replaces the whole case");
      return;
    }
    result_fields_untouched_ &= !name.starts_with(result_ + ".");
    try {
      Matrix value = parser.take("(") ? with_part_assigned(parser, name) : right_side(parser);
      if (value.lines.empty()) value.lines.assign(value.rows, statement[0].line);
      workspace_.values[name] = std::move(value);
      workspace_.unknown.erase(name);
    } catch (const InputError& error) {
      if (workspace_.is_exhausted()) throw;
      workspace_.values.erase(name);
      workspace_.unknown[name] = error.what();
    }
  }

  static Matrix right_side(Parser& parser) {
    parser.expect("=");
    Matrix value = parser.expression();
    parser.expect_end();
    return value;
  }

  /// Takes the variable out of the workspace, so that a small change copies no large table.
  Matrix with_part_assigned(Parser& parser, const std::string& name) {
    const auto [rows, columns] = parser.selection(parser.variable(name));
    const Matrix value = right_side(parser);
    Matrix whole = std::move(workspace_.values.at(name));
    if (value.cells.empty() && count(columns) == whole.columns) {
      parser.spend(std::max(count(whole.cells), whole.rows));
      return without_rows(whole, rows);
    }
    const bool vectors =
        std::min(value.rows, value.columns) == 1 && std::min(rows.size(), columns.size()) == 1;
    if (!value.scalar() && (value.cells.size() != rows.size() * columns.size() ||
                            (value.rows != count(rows) && !vectors))) {
      parser.refuse("its two sides differ in shape");
    }
    int next = 0;
    for (const int row : rows) {
      for (const int column : columns) {
        whole.cells[row * whole.columns + column] = value.cells[value.scalar() ? 0 : next++];
      }
    }
    return whole;
  }

  static Matrix without_rows(const Matrix& whole, const std::vector<int>& rows) {
    Matrix rest{.columns = whole.columns};
    std::vector<bool> dropped(whole.rows);
    for (const int row : rows) dropped[row] = true;
    for (int row = 0; row < whole.rows; ++row) {
      if (dropped[row]) continue;
      for (int c = 0; c < whole.columns; ++c) rest.cells.push_back(whole.at(row, c));
      rest.lines.push_back(whole.lines[row]);
      ++rest.rows;
    }
    return rest;
  }

  std::string file_;
  std::string result_ = "mpc";
  bool started_ = false;
  bool result_fields_untouched_ = true;
  std::vector<Block> branches_;
  Workspace workspace_;
};

}  // namespace

Workspace run_matpower_script(const std::filesystem::path& file, const Origin& asked_at) {
  const std::string source = read_text(file, asked_at);
  Script script(file.string());
  for (const Statement& statement : split_statements(source, file.string())) {
    if (!script.run(statement)) break;
  }
  return script.result_fields();
}

}  // namespace firmgrid::matlab
