#pragma once

#include <functional>
#include <memory>

#include "solve/day/day_solver.hpp"

namespace firmgrid {

/// Threads that each own a day solver.
class Workers {
 public:
  /// `threads` = 0 takes every core. Keeps a reference to `program`.
  Workers(const DayProgram& program, int threads);
  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;
  ~Workers();

  /// Runs task(0) to task(tasks - 1), in any order. An exception from one is thrown here.
  void run(int tasks, const std::function<void(int task, DaySolver& solver)>& task);
  [[nodiscard]] int threads() const;

 private:
  struct Pool;
  std::unique_ptr<Pool> pool_;
};

}  // namespace firmgrid
