#include "solve/day_pass.hpp"

#include "cluster/share.hpp"
#include "solve/quotas/toll_search.hpp"

namespace firmgrid {
namespace {

struct PriceJob {
  struct Task {
    Inputs inputs;
    DayMemory memory;
    std::optional<DayPrice> price;
    std::vector<double> quota_excess;

    friend auto members(Task& v) { return std::tie(v.inputs, v.memory, v.price, v.quota_excess); }
  };

  Sizes point;
  double accuracy = 0;
  Tolls tolls;
  bool shortfall = false;
  bool with_quotas = false;

  friend auto members(PriceJob& v) {
    return std::tie(v.point, v.accuracy, v.tolls, v.shortfall, v.with_quotas);
  }

  void operator()(Task& task, DaySolver& solver, const Stop& stop) const {
    if (stop()) return;
    task.price = shortfall ? solver.price_shortfall(point, task.inputs, task.memory)
                           : solver.price(point, task.inputs, task.memory, accuracy, tolls);
    if (with_quotas) task.quota_excess = quota_excess(solver.day());
    task.inputs.clear();
  }
};

}  // namespace

void price_days(Workers& workers, const Scenarios& days, const DayPass& pass,
                const PriceTerms& terms) {
  share(
      workers,
      PriceJob{pass.point, pass.accuracy, terms.tolls, terms.shortfall,
               terms.quota_excesses != nullptr},
      count(pass.days), pass.abandon,
      [&](int i) {
        return PriceJob::Task{days[pass.days[i]].inputs, std::move(pass.memories[pass.days[i]])};
      },
      [&](int i, PriceJob::Task task) {
        pass.memories[pass.days[i]] = std::move(task.memory);
        if (terms.quota_excesses != nullptr)
          (*terms.quota_excesses)[i] = std::move(task.quota_excess);
        if (task.price) pass.keep(i, std::move(*task.price));
      });
}

std::vector<int> every_day(int days) {
  std::vector<int> all(days);
  std::iota(all.begin(), all.end(), 0);
  return all;
}

}  // namespace firmgrid
