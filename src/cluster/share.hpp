// The one loop over days, for threads and ranks alike.
#pragma once

#include <typeinfo>

#include "cluster/shipment.hpp"
#include "cluster/wire.hpp"

namespace firmgrid {

template <class Job>
void serve_job(WireIn& in, WireOut& out, Workers& workers, const Stop& stop) {
  Job job;
  std::vector<typename Job::Task> tasks;
  in(job, tasks);
  workers.run(count(tasks), [&](int i, DaySolver& solver) { job(tasks[i], solver, stop); });
  for (const auto& task : tasks) out(task);
}

template <class Job>
inline const bool job_is_registered = register_job(typeid(Job).name(), serve_job<Job>);

/// Runs `job(task, solver, stop)` on the task `take(i)` and hands it to `give(i, task)`, for each i
/// below `tasks`, in any order and on any thread or rank. So the job and its `Task` hold all that
/// it needs, by value; and `take` and `give` touch only what belongs to their i.
template <class Job, class Take, class Give>
void share(Workers& workers, const Job& job, int tasks, const Stop& stop, const Take& take,
           const Give& give) {
  using Task = typename Job::Task;
  static_cast<void>(job_is_registered<Job>);
  const auto write = [&](WireOut& out, int first, int stride) {
    std::vector<Task> part;
    for (int i = first; i < tasks; i += stride) part.push_back(take(i));
    out(job, part);
  };
  const auto read = [&](WireIn& in, int first, int stride) {
    for (int i = first; i < tasks; i += stride) give(i, in.take<Task>());
  };
  workers.run({typeid(Job).name(), tasks, stop, write, read}, [&](int i, DaySolver& solver) {
    Task task = take(i);
    job(task, solver, stop);
    give(i, std::move(task));
  });
}

inline const Stop never_stop = [] { return false; };

}  // namespace firmgrid
