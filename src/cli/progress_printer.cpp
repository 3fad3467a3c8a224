#include "cli/progress_printer.hpp"

#include <fmt/core.h>

#include <cmath>

#include "report/text_table.hpp"

namespace firmgrid {
namespace {

constexpr const char* layout = "{:>9} {:>12} {:>16} {:>16} {:>9}\n";

}  // namespace

void ProgressPrinter::update(const Progress& progress) {
  if (const auto last = held_ ? held_ : printed_; last && progress.seconds < last->seconds) {
    finish();  // The next search of a sweep has begun.
  }
  const bool changed =
      !printed_ || progress.best != printed_->best || progress.lower_bound != printed_->lower_bound;
  const bool news =
      changed && (std::isfinite(progress.best) || std::isfinite(progress.lower_bound));
  const double waited = progress.seconds - (printed_ ? printed_->seconds : 0);
  if (news) held_ = progress;
  // A long run speaks less often, but still shows that it is alive.
  if (news ? !printed_ || waited >= 0.25 + progress.seconds / 50 : waited >= 5) print(progress);
}

void ProgressPrinter::finish() {
  if (held_) print(*held_);
  if (printed_) fmt::print(stderr, "\n");
  printed_.reset();
}

void ProgressPrinter::print(const Progress& progress) {
  if (!printed_)
    fmt::print(stderr, fmt::runtime(layout), "time", "days", "lower bound", "best plan", "gap");
  const std::string days = progress.days < progress.all_days
                               ? fmt::format("{} of {}", progress.days, progress.all_days)
                               : std::to_string(progress.days);
  fmt::print(stderr, fmt::runtime(layout), fmt::format("{:.1f} s", progress.seconds), days,
             figure(progress.lower_bound), figure(progress.best), percent(progress.gap));
  printed_ = progress;
  held_.reset();
}

}  // namespace firmgrid
