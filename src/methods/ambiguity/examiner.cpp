#include "methods/ambiguity/examiner.hpp"

#include <algorithm>

#include "methods/ambiguity/adversary_job.hpp"

namespace firmgrid {
namespace {

/// The columns that a proof may solve at effort 1, shared equally among the days.
constexpr double proof_work = 1e7;
/// The price has few kinks that matter; this only guards against rounding that keeps it moving.
constexpr int most_rounds = 100;

}  // namespace

Examiner::Examiner(const Ambiguity& ambiguity, const Problem& problem, Workers& workers)
    : ambiguity_(ambiguity),
      problem_(problem),
      workers_(workers),
      adversaries_(problem.days.size()),
      findings_(problem.days.size()) {}

AdversaryJob Examiner::job() const { return {ambiguity_, price_, tolerance_ / 10}; }

std::vector<double> Examiner::examine(const AdversaryJob& job, const std::function<bool()>& stop) {
  std::vector<double> bounds(findings_.size());
  const auto take = [&](int d) {
    AdversaryJob::Task task{problem_.days[d],
                            problem_.first_stage.parameters(problem_.days[d], sizes_),
                            std::move(adversaries_[d])};
    if (job.move == AdversaryJob::Move::prove) task.finding = std::move(findings_[d]);
    return task;
  };
  share(workers_, job, count(findings_), stop, take, [&](int d, AdversaryJob::Task task) {
    adversaries_[d] = std::move(task.memory);
    findings_[d] = std::move(task.finding).value_or(Finding());
    bounds[d] = task.bound;
  });
  return bounds;
}

void Examiner::evaluate(const DayPass& pass) {
  const double price = ambiguity_.radius() ? pass.point.back() / ambiguity_.distance_unit() : 0;
  const AdversaryJob job{ambiguity_, price, pass.accuracy, AdversaryJob::Move::search,
                         problem_.first_stage.is_whole(pass.point) ? Adversary::Effort::quick
                                                                   : Adversary::Effort::rough};
  const auto take = [&](int i) {
    const int d = pass.days[i];
    // It starts from the basis of a like day, unless it has one of its own.
    if (adversaries_[d].memory.rows.empty()) adversaries_[d].memory = pass.memories[d];
    return AdversaryJob::Task{problem_.days[d], pass.parameters(problem_.days[d]),
                              std::move(adversaries_[d])};
  };
  share(workers_, job, count(pass.days), pass.abandon, take, [&](int i, AdversaryJob::Task task) {
    const int d = pass.days[i];
    pass.memories[d] = task.memory.memory;
    adversaries_[d] = std::move(task.memory);
    if (task.finding) pass.keep(i, net_value(std::move(*task.finding), d, price));
  });
}

DayValue Examiner::net_value(Finding worst, int day, double price) const {
  const double unit = ambiguity_.distance_unit();
  if (!ambiguity_.radius()) return std::move(worst.cost_and_cuts);
  for (Cut& cut : worst.cost_and_cuts.cuts) cut.slopes.push_back(0);
  for (int step = 0; step < problem_.program.steps; ++step) {
    const double distance = ambiguity_.distance(problem_.days[day], worst.day, step);
    worst.cost_and_cuts.step_costs[step] -= price * distance;
    worst.cost_and_cuts.cuts[problem_.program.part(step)].slopes.back() -= distance / unit;
  }
  return std::move(worst.cost_and_cuts);
}

double Examiner::dual_value(const std::function<double(int)>& value) const {
  double sum = price_ > 0 ? price_ * ambiguity_.radius().value_or(0) : 0;
  for (int d = 0; d < count(findings_); ++d) sum += problem_.days[d].weight * value(d);
  return sum;
}

void Examiner::take_findings() {
  const double proved = worst_.proved;
  if (std::ranges::all_of(findings_, &Finding::served)) {
    for (int d = 0; d < count(findings_); ++d) {
      options_[d].push_back({findings_[d].day, findings_[d].cost_and_cuts.cost()});
    }
    worst_ = worst_distribution(options_, ambiguity_.radius().value_or(infinity));
    worst_.proved = std::max(proved, worst_.found);
    return;
  }
  worst_ = {.found = infinity, .served = false};
  for (const Finding& finding : findings_) {
    if (!finding.served()) worst_.days.push_back(finding.day);
  }
}

/// Cutting planes in one dimension: each search adds options, and their best distribution gives
/// the next price.
void Examiner::settle_price(Adversary::Effort effort) {
  for (int round = 0; round < most_rounds; ++round) {
    AdversaryJob search = job();
    if (round == 0) search.effort = effort;
    examine(search, never_stop);
    take_findings();
    if (!worst_.served) return;
    const double dual = dual_value([&](int d) { return findings_[d].value(price_); });
    if (is_exact()) worst_.proved = std::max(std::min(worst_.proved, dual), worst_.found);
    if (dual <= worst_.found + tolerance_ / 10 || worst_.radius_dual == price_) return;
    if (round + 1 < most_rounds) price_ = worst_.radius_dual;
  }
}

const WorstCase& Examiner::search(const Sizes& sizes, double radius_dual, double tolerance) {
  sizes_ = sizes;
  price_ = radius_dual;
  tolerance_ = tolerance;
  worst_ = {};
  options_.assign(findings_.size(), {});
  if (ambiguity_.radius()) {
    AdversaryJob stay = job();
    stay.move = AdversaryJob::Move::stay;
    examine(stay, never_stop);
    take_findings();
  }
  if (worst_.served)
    settle_price(proofs_close_ ? Adversary::Effort::quick : Adversary::Effort::thorough);
  return worst_;
}

const WorstCase& Examiner::prove(double effort, const std::function<bool()>& stop) {
  for (int round = 0; round < most_rounds; ++round) {
    if (!worst_.served || worst_.proved <= worst_.found + tolerance_) break;
    AdversaryJob proof = job();
    proof.move = AdversaryJob::Move::prove;
    proof.proof_tolerance = tolerance_ / 2;
    proof.proof_work = effort * proof_work / count(findings_);
    const std::vector<double> bounds = examine(proof, stop);
    const double bound = dual_value([&](int d) { return bounds[d]; });
    const double reached = dual_value([&](int d) { return findings_[d].value(price_); });
    worst_.proved = std::min(worst_.proved, bound);
    proofs_close_ = bound <= reached + tolerance_;
    take_findings();
    // What the proof found may move the best price. Another round pays only if that, and not the
    // proof's own slack, is most of what is left.
    if (!worst_.served || stop() || bound - reached >= reached - worst_.found) break;
    price_ = worst_.radius_dual;
    settle_price(Adversary::Effort::quick);
  }
  return worst_;
}

std::vector<Scenarios> Examiner::deviations() const {
  std::vector<Scenarios> by_day(findings_.size());
  for (int d = 0; d < count(findings_); ++d) {
    by_day[d].push_back(findings_[d].day);
    for (const Scenario& day : worst_.days) {
      if (day.day == findings_[d].day.day && day.cluster == findings_[d].day.cluster) {
        by_day[d].push_back(day);
      }
    }
  }
  return by_day;
}

Scenarios Examiner::unserved() const {
  Scenarios days;
  for (const AdversaryMemory& adversary : adversaries_) {
    for (const KnownDeviation& known : adversary.known) {
      if (known.unserved) days.push_back(known.day);
    }
  }
  return days;
}

}  // namespace firmgrid
