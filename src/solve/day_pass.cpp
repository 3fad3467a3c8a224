#include "solve/day_pass.hpp"

#include "cluster/share.hpp"
#include "solve/quotas/multiplier_search.hpp"

namespace firmgrid {
namespace {

struct EvaluationJob {
  struct Task {
    Parameters parameters;
    Inputs inputs;
    DayMemory memory;
    std::optional<DayValue> value;
    std::vector<double> quota_excess;
  };

  double accuracy = 0;
  Multipliers multipliers;
  bool shortfall = false;
  bool with_quotas = false;

  void operator()(Task& task, DaySolver& solver, const Stop& stop) const {
    if (stop()) return;
    task.value = shortfall ? solver.evaluate_shortfall(task.parameters, task.inputs, task.memory)
                           : solver.evaluate(task.parameters, task.inputs, task.memory, accuracy,
                                             multipliers);
    if (with_quotas) task.quota_excess = quota_excess(solver.day());
    task.parameters.clear();
    task.inputs.clear();
  }
};

}  // namespace

void evaluate_days(Workers& workers, const Scenarios& days, const DayPass& pass,
                   const EvaluationTerms& terms) {
  share(
      workers,
      EvaluationJob{pass.accuracy, terms.multipliers, terms.shortfall,
                    terms.quota_excesses != nullptr},
      count(pass.days), pass.abandon,
      [&](int i) {
        const Scenario& day = days[pass.days[i]];
        return EvaluationJob::Task{pass.parameters(day), day.inputs,
                                   std::move(pass.memories[pass.days[i]])};
      },
      [&](int i, EvaluationJob::Task task) {
        pass.memories[pass.days[i]] = std::move(task.memory);
        if (terms.quota_excesses != nullptr)
          (*terms.quota_excesses)[i] = std::move(task.quota_excess);
        if (task.value) pass.keep(i, std::move(*task.value));
      });
}

std::vector<int> every_day(int days) {
  std::vector<int> all(days);
  std::iota(all.begin(), all.end(), 0);
  return all;
}

}  // namespace firmgrid
