#include "solve/benders/cost_model.hpp"

#include <algorithm>
#include <cmath>

namespace firmgrid {
namespace {

/// More groups mean fewer, but larger, programs for each minimisation.
constexpr int most_groups = 32;
/// A row violated by less is not worth adding: the days are solved no closer.
constexpr double row_tolerance = 2e-7;
/// A steeper cut is scaled down to this. Its dual would be so small that HiGHS could not tell its
/// sign, and would call a vertex optimal that is not.
constexpr double steepest_row = 4096;
/// Of a limit's scale.
constexpr double most_drawn_in = 1e-3;

/// The parameters of one term after another, at one point.
class TermParameters {
 public:
  explicit TermParameters(const Decisions& point) : point_(point) {}

  const Parameters& of(const CostTerm& term) {
    if (map_ != term.map.get()) values_ = term.map->at(point_);
    map_ = term.map.get();
    return values_;
  }

 private:
  const Decisions& point_;
  const ParameterMap* map_ = nullptr;
  Parameters values_;
};

/// Sums the entries that share a decision, in the order in which they came.
void merge_entries(std::vector<lp::Entry>& entries) {
  if (!std::ranges::is_sorted(entries, {}, &lp::Entry::column))
    std::ranges::stable_sort(entries, {}, &lp::Entry::column);
  int merged = 0;
  for (const lp::Entry entry : entries) {
    if (merged > 0 && entries[merged - 1].column == entry.column) {
      entries[merged - 1].value += entry.value;
    } else {
      entries[merged++] = entry;
    }
  }
  entries.resize(merged);
}

}  // namespace

// Columns: the threshold of the tail, then one for each group. A group's column is its weighted
// cost times the number of groups, so that it is about as large as one day's cost.
CostModel::CostModel(const Problem& problem, const FirstStage& first_stage,
                     std::vector<CostTerm> terms, lp::Program& program)
    : first_stage_(first_stage),
      measure_(problem.measure),
      risk_(problem.risk.has_tail() ? problem.risk : Risk()),
      terms_(std::move(terms)),
      groups_(problem.program.links.empty() ? std::min(count(terms_), most_groups) : count(terms_)),
      cuts_written_(problem.program.links.empty() ? 0 : groups_),
      threshold_column_(program.columns()) {
  const double reach = risk_.has_tail() ? infinity : 0;
  lp::Expression risk{{{program.add_column(0, -reach, reach), risk_.tail_weight}}};
  for (int group = 0; group < groups_; ++group)
    risk.entries.push_back({program.add_column(0, -infinity, infinity), 1.0 / groups_});
  limit_row_ = write_measure(program, first_stage, measure_, std::move(risk), 1);
}

std::span<const CostTerm> CostModel::terms_in(int group) const {
  const std::size_t first = group * terms_.size() / groups_;
  return std::span(terms_).subspan(first, (group + 1) * terms_.size() / groups_ - first);
}

/// With the threshold t, a term with cost c adds (1 - w) c + w (c - t)+ / share, on the side of the
/// kink where `threshold` puts it.
CostModel::GroupCut CostModel::group_cut(int group, const Decisions& point,
                                         double threshold) const {
  GroupCut sum;
  Cut alike;  // Of the terms since the map last changed, in their parameters.
  TermParameters parameters(point);
  std::vector<const Cut*> cuts;
  const std::span<const CostTerm> terms = terms_in(group);
  for (auto term = terms.begin(); term != terms.end(); ++term) {
    cuts.clear();
    double cost = 0;
    for (const CutPool& pool : term->pools) {
      const CutPool::Highest highest = pool.highest(parameters.of(*term));
      cuts.push_back(highest.cut);
      cost += highest.value;
    }
    const double weight = groups_ * term->weight;
    const double in_tail = cost > threshold ? risk_.tail_weight / risk_.tail_share : 0;
    for (const Cut* cut : cuts) alike.add(weight * (1 - risk_.tail_weight + in_tail), *cut);
    sum.threshold_slope -= weight * in_tail;
    if (term + 1 == terms.end() || term[1].map != term->map)
      term->map->pull_back(std::exchange(alike, {}), sum.decisions);
  }
  merge_entries(sum.decisions.entries);
  return sum;
}

/// The group's most violated feasibility cut, in the decisions.
std::optional<CostModel::GroupCut> CostModel::violated_shortfall(int group,
                                                                 const Decisions& point) const {
  TermParameters parameters(point);
  CutPool::Highest worst{.value = row_tolerance};
  const ParameterMap* map = nullptr;
  for (const CostTerm& term : terms_in(group)) {
    if (term.shortfall == nullptr || term.shortfall->cuts().empty()) continue;
    const CutPool::Highest highest = term.shortfall->highest(parameters.of(term));
    if (highest.value > worst.value) std::tie(worst, map) = std::pair(highest, term.map.get());
  }
  if (map == nullptr) return std::nullopt;
  GroupCut cut;
  map->pull_back(*worst.cut, cut.decisions);
  merge_entries(cut.decisions.entries);
  return cut;
}

double CostModel::objective_at(const Decisions& point) const {
  std::vector<double> costs;
  std::vector<double> weights;
  TermParameters parameters(point);
  for (const CostTerm& term : terms_) {
    const Parameters& given = parameters.of(term);
    if (term.shortfall != nullptr && term.shortfall->highest(given).value > row_tolerance)
      return infinity;
    double& cost = costs.emplace_back();
    for (const CutPool& pool : term.pools) cost += pool.highest(given).value;
    weights.push_back(term.weight);
  }
  const double risk = risk_.of(costs, weights);
  return measure_.excess(point, risk) > 0 ? infinity
                                          : measure_.weight * (risk + measure_.margin.at(point));
}

/// cut <= the group's column, or cut <= 0 for `none`.
void CostModel::write_row(lp::Program& rows, const GroupCut& cut, int group) const {
  double steepest = 0;
  for (const lp::Entry& entry : cut.decisions.entries)
    steepest = std::max(steepest, std::abs(entry.value));
  const double factor =
      steepest > steepest_row ? std::ldexp(steepest_row, -std::ilogb(steepest) - 1) : 1;
  for (const auto& [decision, slope] : cut.decisions.entries)
    rows.add_entry(decision, factor * slope * first_stage_.column_unit(decision));
  if (group != none) {
    rows.add_entry(threshold_column_, factor * cut.threshold_slope);
    rows.add_entry(threshold_column_ + 1 + group, -factor);
  }
  rows.end_row(-infinity, -factor * cut.decisions.constant);
}

void CostModel::write_rows_at(const Decisions& point, lp::Program& rows) {
  for (int group = 0; measure_.weight > 0 && group < groups_; ++group) {
    if (!cuts_written_.empty()) {
      const int cuts = count(terms_[group].pools[0].cuts());
      if (std::exchange(cuts_written_[group], cuts) == cuts) continue;
    }
    write_row(rows, group_cut(group, point, infinity), group);
    // With both sides of the kink, the threshold cannot run off.
    if (risk_.has_tail()) write_row(rows, group_cut(group, point, -infinity), group);
  }
}

CostModel::Shortfall CostModel::separate(const Decisions& point, std::span<const double> columns,
                                         lp::Program& rows) const {
  Shortfall shortfall;
  const double threshold = columns[threshold_column_];
  double measure = risk_.tail_weight * threshold + measure_.margin.at(point);
  std::vector<std::pair<int, GroupCut>> violated;
  for (int group = 0; group < groups_; ++group) {
    GroupCut cut = group_cut(group, point, threshold);
    const double value = cut.decisions.at(point) + cut.threshold_slope * threshold;
    const double below = value - columns[threshold_column_ + 1 + group];
    measure += value / groups_;
    shortfall.objective += measure_.weight * below / groups_;
    if (below > row_tolerance + 1e-11 * std::abs(value))
      violated.emplace_back(group, std::move(cut));

    if (const auto worst = violated_shortfall(group, point)) {
      write_row(rows, *worst, none);
      shortfall.infeasible = true;
    }
  }
  const bool past_limit = measure > measure_.limit - 0.9 * drawn_in_ + row_tolerance;
  if (past_limit || measure_.weight > 0) {
    for (const auto& [group, cut] : violated) write_row(rows, cut, group);
  }
  shortfall.infeasible |= past_limit;
  return shortfall;
}

bool CostModel::draw_in_limit(lp::Solver& solver, double spare) {
  if (limit_row_ == none) return false;
  const double amount =
      std::min(spare / std::max(limit_dual_, 1e-12), most_drawn_in * measure_.scale());
  if (std::exchange(drawn_in_, amount) == amount) return false;
  solver.set_row_bounds(limit_row_, -infinity,
                        measure_.limit - measure_.margin.constant - drawn_in_);
  return true;
}

void CostModel::read_limit_dual(const lp::Solution& solution) {
  if (limit_row_ != none && solution.duals[limit_row_] < 0)
    limit_dual_ = -solution.duals[limit_row_];
}

}  // namespace firmgrid
