#include "solve/workers.hpp"

#include <tbb/enumerable_thread_specific.h>
#include <tbb/global_control.h>
#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

namespace firmgrid {

struct Workers::Pool {
  Pool(const DayProgram& program, int threads) : reduced(program), arena(threads) {
    if (threads > tbb::info::default_concurrency()) {
      more_than_cores.emplace(tbb::global_control::max_allowed_parallelism, threads);
    }
  }

  ReducedDay reduced;
  std::optional<tbb::global_control> more_than_cores;
  tbb::task_arena arena;
  tbb::enumerable_thread_specific<std::optional<DaySolver>> solvers;
};

Workers::Workers(const DayProgram& program, int threads)
    : pool_(std::make_unique<Pool>(program,
                                   threads > 0 ? threads : tbb::info::default_concurrency())) {}

Workers::~Workers() = default;

int Workers::threads() const { return pool_->arena.max_concurrency(); }

void Workers::run(int tasks, const std::function<void(int, DaySolver&)>& task) {
  const auto run_range = [&](const tbb::blocked_range<int>& range) {
    std::optional<DaySolver>& solver = pool_->solvers.local();
    if (!solver) solver.emplace(pool_->reduced);
    for (int i = range.begin(); i < range.end(); ++i) task(i, *solver);
  };
  pool_->arena.execute([&] {
    tbb::parallel_for(tbb::blocked_range<int>(0, tasks), run_range, tbb::simple_partitioner());
  });
}

}  // namespace firmgrid
