#include "methods/ambiguity/step_curves.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <optional>

#include "lp/solver.hpp"

namespace firmgrid {
namespace {

/// A curve's ends are where energy is worth this many times the step's dearest price.
constexpr double end_price = 1e3;
/// A smooth cost has corners without end.
constexpr int most_curve_prices = 64;
/// Points nearer than this hand on the same energy.
constexpr double least_chord = 1e-9;
/// Steps are solved together up to this many columns, which spreads HiGHS's overhead.
constexpr int batch_columns = 400;
/// As HiGHS's own.
constexpr double balance_tolerance = 1e-7;

/// Asks for one price after another, and keeps the points that answer them.
class CurveTracer {
 public:
  CurveTracer(const LoneStep& step, double tolerance) : tolerance_(tolerance) {
    for (const lp::Entry& entry : step.block.cost.entries)
      end_ = std::max(end_, end_price * std::abs(entry.value));
  }

  [[nodiscard]] bool has_ends() const { return asked_ >= 2; }
  [[nodiscard]] bool done() const {
    return has_ends() && (chords_.empty() || asked_ >= most_curve_prices);
  }
  [[nodiscard]] double price() const {
    if (!has_ends()) return asked_ == 0 ? -end_ : end_;
    const auto& [left, right] = chords_.front();
    return (right.cost - left.cost) / (right.handed - left.handed);
  }

  /// The point of least cost - price * handed.
  void take(const StepPoint& point) {
    if (has_ends()) {
      const auto [left, right] = chords_.front();
      const double depth = left.cost - point.cost + price() * (point.handed - left.handed);
      chords_.pop_front();
      if (depth > tolerance_) {
        points_.push_back(point);
        ask(left, point);
        ask(point, right);
      }
    } else {
      points_.push_back(point);
      ask(points_.front(), point);
    }
    ++asked_;
  }

  /// The lower hull of the points.
  StepCurve curve() {
    std::ranges::sort(points_, {}, [](auto& point) { return std::pair(point.handed, point.cost); });
    StepCurve hull;
    for (const StepPoint& next : points_) {
      if (!hull.empty() && next.handed - hull.back().handed < least_chord) {
        if (next.cost >= hull.back().cost) continue;
        hull.pop_back();
      }
      while (hull.size() > 1 && !bends_up(hull[hull.size() - 2], hull.back(), next))
        hull.pop_back();
      hull.push_back(next);
    }
    return hull;
  }

 private:
  static bool bends_up(const StepPoint& a, const StepPoint& b, const StepPoint& c) {
    return (b.cost - a.cost) * (c.handed - b.handed) < (c.cost - b.cost) * (b.handed - a.handed);
  }
  void ask(const StepPoint& left, const StepPoint& right) {
    if (right.handed - left.handed >= least_chord) chords_.emplace_back(left, right);
  }

  double tolerance_;
  double end_ = end_price;
  int asked_ = 0;
  std::vector<StepPoint> points_;
  std::deque<std::pair<StepPoint, StepPoint>> chords_;
};

void price_columns(const LoneStep& step, double price, std::span<double> costs) {
  std::ranges::fill(costs, 0);
  for (const lp::Entry& entry : step.block.cost.entries) costs[entry.column] += entry.value;
  for (const lp::Entry& entry : step.handed.entries) costs[entry.column] -= price * entry.value;
}

StepPoint point_of(const LoneStep& step, const std::vector<double>& columns) {
  return {step.handed.at(columns), step.block.true_cost(columns)};
}

/// Whether the only row is a balance, and each column has a bound at which it supplies least.
bool has_merit_order(const lp::Program& program) {
  if (program.rows() != 1 || program.row_lower[0] != program.row_upper[0]) return false;
  for (int i = 0; i < count(program.index); ++i) {
    if (std::isinf((program.value[i] > 0 ? program.lower : program.upper)[program.index[i]]))
      return false;
  }
  return true;
}

/// Solves such a program by a sort. False if it has no solution.
bool run_in_merit_order(const lp::Program& program, const std::vector<double>& costs,
                        std::vector<double>& columns, std::vector<int>& order) {
  for (int j = 0; j < program.columns(); ++j) {
    if (program.lower[j] > program.upper[j] + balance_tolerance) return false;
    columns[j] = costs[j] > 0   ? program.lower[j]
                 : costs[j] < 0 ? program.upper[j]
                                : std::max(program.lower[j], std::min(0.0, program.upper[j]));
  }
  double lacking = program.row_lower[0];
  for (int i = 0; i < count(program.index); ++i) {
    const int j = program.index[i];
    columns[j] = program.value[i] > 0 ? program.lower[j] : program.upper[j];
    lacking -= program.value[i] * columns[j];
  }
  std::ranges::sort(
      order, {}, [&](int i) { return std::pair(costs[program.index[i]] / program.value[i], i); });
  for (const int i : order) {
    const int j = program.index[i];
    const double room = std::abs(program.value[i]) * (program.upper[j] - program.lower[j]);
    const double taken = std::max(0.0, std::min(lacking, room));
    columns[j] += taken / program.value[i];
    lacking -= taken;
  }
  return std::abs(lacking) <= balance_tolerance &&
         std::ranges::all_of(columns, [](double value) { return std::isfinite(value); });
}

std::optional<StepCurve> trace_by_sorting(const LoneStep& step, double tolerance) {
  CurveTracer tracer(step, tolerance);
  std::vector<double> costs(step.program.columns());
  std::vector<double> columns(costs.size());
  std::vector<int> order(step.program.index.size());
  std::iota(order.begin(), order.end(), 0);
  while (!tracer.done()) {
    price_columns(step, tracer.price(), costs);
    if (!run_in_merit_order(step.program, costs, columns, order)) return std::nullopt;
    tracer.take(point_of(step, columns));
  }
  return tracer.curve();
}

/// Steps side by side in one linear program, each at a price of its own.
class StepBatch {
 public:
  explicit StepBatch(double tolerance) : tolerance_(tolerance) {}

  [[nodiscard]] int columns() const { return program_.columns(); }

  void add(const LoneStep& step, StepCurve& curve) {
    const lp::Program& own = step.program;
    const int first = columns();
    members_.push_back({&step, &curve, first, CurveTracer(step, tolerance_)});
    for (int j = 0; j < own.columns(); ++j) program_.add_column(0, own.lower[j], own.upper[j]);
    for (int row = 0; row < own.rows(); ++row) {
      for (int i = own.row_start[row]; i < own.row_start[row + 1]; ++i)
        program_.add_entry(first + own.index[i], own.value[i]);
      program_.end_row(own.row_lower[row], own.row_upper[row]);
    }
  }

  /// Writes the curves, and adds to `spent`. False if some step has no solution.
  bool trace(lp::Solver& solver, double work, double& spent) {
    const double enough = spent + work;
    const auto is_open = [&](const Member& member) {
      return !member.tracer.done() && (spent < enough || !member.tracer.has_ends());
    };
    while (std::ranges::any_of(members_, is_open)) {
      for (Member& member : members_) {
        if (member.tracer.done()) continue;
        price_columns(*member.step, member.tracer.price(),
                      std::span(program_.cost).subspan(member.first, member.columns()));
      }
      if (!solve(solver, spent)) return false;
      // A point is costed truly wherever the tangents put it, so one more try is enough.
      if (add_tangents(solver.solution().columns) && !solve(solver, spent)) return false;
      for (Member& member : members_) {
        const auto first = solver.solution().columns.begin() + member.first;
        if (!member.tracer.done())
          member.tracer.take(point_of(*member.step, {first, first + member.columns()}));
      }
    }
    for (Member& member : members_) *member.curve = member.tracer.curve();
    return true;
  }

 private:
  struct Member {
    const LoneStep* step;
    StepCurve* curve;
    int first;  ///< Its first column.
    CurveTracer tracer;

    [[nodiscard]] int columns() const { return step->program.columns(); }
  };

  bool solve(lp::Solver& solver, double& spent) {
    spent += std::max(columns(), program_.rows());
    solver.load(program_);
    if (!basis_.columns.empty()) {
      basis_.rows.resize(program_.rows(), lp::Position::basic);
      solver.set_basis(basis_);
    }
    if (solver.solve() != lp::Status::optimal) return false;
    solver.get_basis(basis_);
    return true;
  }

  bool add_tangents(const std::vector<double>& solution) {
    const int before = program_.rows();
    for (const Member& member : members_) {
      if (member.tracer.done()) continue;
      for (Epigraph epigraph : member.step->block.epigraphs) {
        epigraph.column += member.first;
        epigraph.variable_column += member.first;
        if (epigraph.error(solution) > std::max(tolerance_ / 2, 2 * balance_tolerance))
          epigraph.add_tangent(program_, solution[epigraph.variable_column]);
      }
    }
    return program_.rows() > before;
  }

  double tolerance_;
  lp::Program program_;
  lp::Basis basis_;
  std::vector<Member> members_;
};

}  // namespace

std::vector<StepCurve> trace_curves(const std::vector<LoneStep>& steps, CurveTerms& terms) {
  std::vector<StepCurve> curves(steps.size());
  std::vector<StepBatch> batches;
  double columns_left = 0;
  for (int i = 0; i < count(steps); ++i) {
    if (has_merit_order(steps[i].program)) {
      std::optional<StepCurve> curve = trace_by_sorting(steps[i], terms.tolerance);
      if (!curve) return {};
      curves[i] = std::move(*curve);
      continue;
    }
    if (batches.empty() || batches.back().columns() >= batch_columns)
      batches.emplace_back(terms.tolerance);
    batches.back().add(steps[i], curves[i]);
    columns_left += steps[i].program.columns();
  }
  if (batches.empty()) return curves;
  lp::Solver solver(lp::Workload::many_small);
  for (StepBatch& batch : batches) {
    double spent = 0;
    const bool solved = batch.trace(solver, terms.work * batch.columns() / columns_left, spent);
    terms.work -= spent;
    columns_left -= batch.columns();
    if (!solved) return {};
  }
  return curves;
}

}  // namespace firmgrid
