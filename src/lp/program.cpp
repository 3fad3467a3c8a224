#include "lp/program.hpp"

#include <algorithm>

namespace firmgrid::lp {

void Program::add_row(std::vector<Entry> entries, double low, double high) {
  std::ranges::stable_sort(entries, {}, &Entry::column);
  for (std::size_t i = 0; i < entries.size();) {
    const int column = entries[i].column;
    double sum = 0;
    for (; i < entries.size() && entries[i].column == column; ++i) sum += entries[i].value;
    add_entry(column, sum);
  }
  end_row(low, high);
}

void Program::clear() {
  for (auto* numbers : {&cost, &lower, &upper, &row_lower, &row_upper, &value}) numbers->clear();
  integer_columns.clear();
  index.clear();
  row_start.assign(1, 0);
  column_names.clear();
  row_names.clear();
  offset = 0;
}

}  // namespace firmgrid::lp
