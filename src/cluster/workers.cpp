#include "cluster/workers.hpp"

#include <tbb/enumerable_thread_specific.h>
#include <tbb/global_control.h>
#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <chrono>
#include <future>

#include "cluster/crew.hpp"

namespace firmgrid {
namespace {

int usual_threads(int most_cores) {
  if (most_cores == 0 && Crew::current() != nullptr) most_cores = Crew::current()->cores();
  const int cores = tbb::info::default_concurrency();
  return most_cores > 0 ? std::min(cores, most_cores) : cores;
}

}  // namespace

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

Workers::Workers(const DayProgram& program, int threads, int most_cores)
    : pool_(std::make_unique<Pool>(program, threads > 0 ? threads : usual_threads(most_cores))),
      asked_threads_(threads) {}

Workers::~Workers() {
  if (Crew* crew = Crew::current()) crew->forget(*this);
}

const DayProgram& Workers::program() const { return pool_->reduced.program; }
int Workers::ranks() { return Crew::current() == nullptr ? 1 : Crew::current()->size(); }
int Workers::threads() const { return pool_->arena.max_concurrency(); }

void Workers::run(const Shipment& shipment, const Task& task) {
  const auto start = std::chrono::steady_clock::now();
  const int stride = ranks();
  const auto own = [&] {
    run((shipment.tasks + stride - 1) / stride,
        [&](int i, DaySolver& solver) { task(i * stride, solver); });
  };
  if (stride == 1 || shipment.tasks < 2 || !Crew::current()->share(*this, shipment, own))
    run(shipment.tasks, task);
  ++done_.passes;
  done_.tasks += shipment.tasks;
  done_.seconds += std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

void Workers::run(int tasks, const Task& task) {
  const auto run_range = [&](const tbb::blocked_range<int>& range) {
    std::optional<DaySolver>& solver = pool_->solvers.local();
    if (!solver) solver.emplace(pool_->reduced);
    for (int i = range.begin(); i < range.end(); ++i) task(i, *solver);
  };
#ifdef __SANITIZE_THREAD__
  // The sanitizer cannot see how Debian's TBB orders its threads, and would take all for races.
  std::vector<std::future<void>> shares;
  for (int t = 0, n = threads(); t < n; ++t) {
    shares.push_back(std::async(std::launch::async, run_range,
                                tbb::blocked_range<int>(tasks * t / n, tasks * (t + 1) / n)));
  }
  for (std::future<void>& share : shares) share.get();
#else
  pool_->arena.execute([&] {
    tbb::parallel_for(tbb::blocked_range<int>(0, tasks), run_range, tbb::simple_partitioner());
  });
#endif
}

}  // namespace firmgrid
