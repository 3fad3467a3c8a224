#include "input/networks/matpower_tables.hpp"

#include <cmath>
#include <set>

#include "base/input_limits.hpp"
#include "input/networks/matpower_script.hpp"

namespace firmgrid::matpower {
namespace {

constexpr int most_table_rows = 5 * most_buses;

}  // namespace

double Row::limit(const Column& column) const {
  if (column.number > table_.columns) {
    fail(origin, "this row has {} columns, but {} should be in column {}", table_.columns,
         column.name, column.number);
  }
  const double value = table_.at(index_, column.number - 1);
  if (std::isnan(value)) fail(origin, "{} is not a number", column.name);
  return value;
}

double Row::operator[](const Column& column) const {
  const double value = limit(column);
  if (std::isinf(value)) fail(origin, "{} must be finite", column.name);
  return value;
}

double Row::optional(const Column& column) const {
  const double value = column.number > table_.columns ? 0 : table_.at(index_, column.number - 1);
  return std::isnan(value) ? 0 : value;
}

Tables::Tables(const std::filesystem::path& path, const Origin& asked_at)
    : file(path.string()), fields_(matlab::run_matpower_script(path, asked_at)) {}

bool Tables::has(const std::string& field) const {
  return fields_.values.contains(field) || fields_.unknown.contains(field);
}

std::vector<Row> Tables::rows(const std::string& field) const {
  if (fields_.unknown.contains(field)) throw InputError(fields_.unknown.at(field));
  if (!has(field)) fail({file}, "mpc.{} is never set; is this a MATPOWER case?", field);
  const matlab::Matrix& table = fields_.values.at(field);
  if (field == "bus" && table.rows > most_buses)
    fail({file}, "the network has more than the limit of {} buses", most_buses);
  if (table.rows > most_table_rows)
    fail({file}, "mpc.{} has more than the limit of {} rows", field, most_table_rows);
  std::vector<Row> result;
  result.reserve(table.rows);
  for (int i = 0; i < table.rows; ++i) result.emplace_back(table, i, file);
  return result;
}

std::vector<Row> Tables::rows_if_any(const std::string& field) const {
  return has(field) ? rows(field) : std::vector<Row>();
}

std::vector<std::string> Tables::fields() const {
  std::set<std::string> names;
  const auto add = [&](const std::string& name) { names.insert(name.substr(0, name.find('.'))); };
  for (const auto& [name, value] : fields_.values) {
    if (!value.cells.empty()) add(name);
  }
  for (const auto& unknown : fields_.unknown) add(unknown.first);
  return {names.begin(), names.end()};
}

void Tables::add_bus(const Row& row, int index) {
  if (!buses_.emplace(row[bus_i], index).second)
    fail(row.origin, "bus {} is listed twice", row[bus_i]);
}

int Tables::bus(const Row& row, const Column& column) const {
  if (const auto found = buses_.find(row[column]); found != buses_.end()) return found->second;
  std::vector<std::string> known;
  for (const auto& [number, index] : buses_) {
    if (index != none) known.push_back(fmt::format("{}", number));
  }
  fail_unknown(row.origin, "bus", fmt::format("{}", row[column]), known);
}

}  // namespace firmgrid::matpower
