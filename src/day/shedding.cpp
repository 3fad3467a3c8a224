#include "day/shedding.hpp"

#include <algorithm>

namespace firmgrid {
namespace {

constexpr int many_loads = 40;
/// HiGHS holds the columns that it is given to the same tolerance.
constexpr double least_saving = 1e-7;
/// Other limits, and storage, may ask more of the same loads.
constexpr double cover_margin = 1.5;
/// Of the greatest. Loads further off are shed only if their price shows that they must be.
constexpr double least_relief = 0.1;
/// How many loads a binding limit admits in one round.
constexpr int paying_per_row = 2;

/// False if the variable is there already, or has no room.
bool admit(WorkingDay& day, int variable) {
  if (day.present[variable] || day.lower[variable] >= day.upper[variable]) return false;
  day.present[variable] = 1;
  day.positions[variable] = lp::Position::lower;
  return true;
}

}  // namespace

Shedding::Shedding(const ReducedDay& reduced)
    : reduced_(reduced), reliefs_(reduced.program.network.limits.size()) {
  for (int q = 0; q < count(reduced.program.quantities); ++q) {
    if (reduced.program.quantities[q].role == Role::shed) quantities_.push_back(q);
  }
}

bool Shedding::is_selective() const { return count(quantities_) >= many_loads; }

const std::vector<lp::Entry>& Shedding::reliefs(int limit) {
  if (reliefs_[limit]) return *reliefs_[limit];
  std::vector<lp::Entry>& found = reliefs_[limit].emplace();
  const Gradient& gradient = reduced_.sensitivities.gradient(limit);
  for (const int quantity : quantities_)
    found.push_back({quantity, -reduced_.coefficient(gradient, quantity)});
  std::ranges::stable_sort(found, std::greater(), &lp::Entry::value);
  const double least = std::max(0.0, least_relief * found[0].value);
  std::erase_if(found, [&](const lp::Entry& one) { return one.value <= least; });
  found.shrink_to_fit();
  return found;
}

bool Shedding::cover(WorkingDay& day, const RowId& row, double excess) {
  if (row.kind != RowKind::limit || !is_selective()) return false;
  bool added = false;
  double left = cover_margin * excess;
  for (const auto& [quantity, relief] : reliefs(row.index)) {
    if (left <= 0) break;
    const int j = quantity * day.program.steps + row.step;
    added |= admit(day, j);
    left -= relief * (day.upper[j] - day.values[j]);
  }
  return added;
}

template <class Predicate>
bool Shedding::add_where(WorkingDay& day, Predicate wanted) const {
  bool added = false;
  for (const int q : quantities_) {
    for (int j = q * day.program.steps; j < (q + 1) * day.program.steps; ++j)
      added |= wanted(j) && admit(day, j);
  }
  return added;
}

bool Shedding::add_paying(WorkingDay& day) {
  const auto pays = [&](int j) { return day.reduced_costs[j] < -least_saving; };
  if (!is_selective()) return add_where(day, pays);
  // A limit's price falls once its nearest loads may shed, and then the others no longer pay.
  std::vector<bool> served(day.program.steps);
  bool added = false;
  for (const WorkingRow& row : day.rows) {
    if (row.id.kind != RowKind::limit || row.dual == 0) continue;
    int wanted = paying_per_row;
    for (const auto& [quantity, relief] : reliefs(row.id.index)) {
      const int j = quantity * day.program.steps + row.id.step;
      if (wanted == 0) break;
      if (!pays(j) || !admit(day, j)) continue;
      --wanted;
      served[row.id.step] = true;
      added = true;
    }
  }
  return add_where(day, [&](int j) { return pays(j) && !served[j % day.program.steps]; }) || added;
}

bool Shedding::add_all(WorkingDay& day) const {
  return add_where(day, [](int /*variable*/) { return true; });
}

}  // namespace firmgrid
