#include "operation/block.hpp"

namespace firmgrid {
namespace {

void append_day(const DayProgram& lone, const BlockLayout& layout, int day, DayProgram& block) {
  const auto place = [&](int index) { return layout.index(day, index); };
  const auto move = [&](Affine& figure) { figure = figure.with_inputs(place); };
  for (int j = 0; j < count(lone.variables); ++j) {
    Variable& variable = block.variables[place(j)] = lone.variables[j];
    for (Affine* figure : {&variable.lower, &variable.upper, &variable.price}) move(*figure);
    for (Affine& bound : variable.more_uppers) move(bound);
  }
  for (Constraint constraint : lone.constraints) {
    constraint.step += day * lone.steps;
    for (lp::Entry& entry : constraint.entries) entry.column = place(entry.column);
    move(constraint.lower);
    move(constraint.upper);
    block.constraints.push_back(std::move(constraint));
  }
  for (FixedCost fixed : lone.fixed_costs) {
    fixed.step += day * lone.steps;
    if (fixed.output != none) fixed.output = place(fixed.output);
    move(fixed.amount);
    move(fixed.output_price);
    block.fixed_costs.push_back(std::move(fixed));
  }
  for (const Store& store : lone.stores) {
    if (!store.carries_over) continue;
    const int last = lone.variable(store.level, lone.steps - 1);
    const int before = layout.index((day + layout.days - 1) % layout.days, last);
    std::vector<lp::Entry>& entries =
        block.constraints[day * count(lone.constraints) + store.first_balance].entries;
    std::ranges::find(entries, place(last), &lp::Entry::column)->value += store.kept;
    entries.push_back({before, -store.kept});
    std::erase_if(entries, [](const lp::Entry& entry) { return entry.value == 0; });
  }
}

}  // namespace

DayProgram block_of(const DayProgram& lone, int days) {
  DayProgram block = lone;
  if (days == 1) return block;
  block.steps *= days;
  block.variables.resize(lone.variables.size() * days);
  block.constraints.clear();
  block.fixed_costs.clear();
  for (int day = 0; day < days; ++day) append_day(lone, {lone.steps, days}, day, block);
  for (Quota& quota : block.quotas) quota.allowance *= days;
  return block;
}

}  // namespace firmgrid
