#pragma once

#include <atomic>
#include <chrono>
#include <functional>

#include "base/basics.hpp"
#include "firmgrid/status.hpp"

namespace firmgrid {

/// Times a run, and remembers why it was first told to stop.
class Watch {
 public:
  explicit Watch(double limit_seconds = infinity, std::function<bool()> interrupted = {})
      : limit_seconds_(limit_seconds), interrupted_(std::move(interrupted)) {}

  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

  bool should_stop() {
    if (reason_ == Status::stalled && interrupted_ && interrupted_()) reason_ = Status::interrupted;
    if (reason_ == Status::stalled && seconds() >= limit_seconds_) reason_ = Status::time_limit;
    return reason_ != Status::stalled;
  }

  /// Why a run ended short of its gap.
  [[nodiscard]] Status reason() const { return reason_; }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  double limit_seconds_;
  std::function<bool()> interrupted_;
  std::atomic<Status> reason_ = Status::stalled;
};

}  // namespace firmgrid
