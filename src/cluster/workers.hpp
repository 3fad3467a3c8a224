#pragma once

#include <functional>
#include <memory>

#include "day/day_solver.hpp"

namespace firmgrid {

struct Shipment;

/// Over all that has been run.
struct WorkDone {
  int passes = 0;
  std::int64_t tasks = 0;
  double seconds = 0;
};

/// Threads that each own a day solver and, on a cluster, the other ranks' threads too.
class Workers {
 public:
  /// `threads` = 0 takes every core, or at most `most_cores`. Keeps a reference to `program`.
  Workers(const DayProgram& program, int threads, int most_cores = 0);
  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;
  ~Workers();

  using Task = std::function<void(int task, DaySolver& solver)>;

  /// Runs task(0) to task(tasks - 1) in this process, in any order. An exception from one is thrown
  /// here.
  void run(int tasks, const Task& task);
  /// The same, but other ranks take their share. See `share`.
  void run(const Shipment& shipment, const Task& task);

  [[nodiscard]] const DayProgram& program() const;
  [[nodiscard]] int threads() const;
  [[nodiscard]] int asked_threads() const { return asked_threads_; }
  [[nodiscard]] static int ranks();
  /// Of what could be shared.
  [[nodiscard]] const WorkDone& done() const { return done_; }
  /// Counts what others did in their place.
  void count_in(const WorkDone& other) {
    done_ = {done_.passes + other.passes, done_.tasks + other.tasks, done_.seconds + other.seconds};
  }

 private:
  struct Pool;
  std::unique_ptr<Pool> pool_;
  int asked_threads_;
  WorkDone done_;
};

}  // namespace firmgrid
