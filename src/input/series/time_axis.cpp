#include "input/series/time_axis.hpp"

#include <algorithm>
#include <map>

#include "base/input_limits.hpp"

namespace firmgrid {
namespace {

using std::chrono::local_seconds;
using std::chrono::seconds;
using std::chrono::sys_seconds;

/// Providers differ in how they label the intervals of a day on which the clocks change.
enum class Labelling {
  start_clock,  ///< By the clock at the start, plus the step if it is an end: no 03:00 in spring.
  end_clock,    ///< By the clock at the end: no 02:00 in spring.
  elapsed,      ///< By the time since midnight: hours 1 to 23.
};

class StampPlacer {
 public:
  StampPlacer(const Stamps& stamps, const Zone& zone, const Table& table,
              const std::function<bool(const RowStamp&)>& is_empty)
      : stamps_(stamps), rows_(stamps.rows), zone_(zone), table_(table), is_empty_(is_empty) {
    // Typical years know no summer time, and dates alone no hours.
    if (stamps.conventions.typical_year || !stamps.timed)
      zone_ = Zone(zone.standard_offset(sys_seconds(rows_[0].day.time_since_epoch())));
    find_step();
  }

  [[nodiscard]] TimeAxis place() const {
    std::vector<Labelling> labellings{Labelling::start_clock};
    if (zone_.has_rules() && stamps_.conventions.mark == StampMark::end)
      labellings.push_back(Labelling::end_clock);
    if (zone_.has_rules() && stamps_.numbered) labellings.push_back(Labelling::elapsed);
    std::optional<TimeAxis> best;
    std::exception_ptr refusal;
    const auto absent = [](const TimeAxis& axis) {
      return std::ranges::count(axis.slots, 0, &Slot::shared_by);
    };
    for (const Labelling labelling : labellings) {
      try {
        TimeAxis axis = place_by(labelling);
        if (!best || absent(axis) < absent(*best)) best = std::move(axis);
        if (absent(*best) == 0) break;
      } catch (const InputError&) {
        if (!refusal) refusal = std::current_exception();
      }
    }
    if (!best) std::rethrow_exception(refusal);
    return std::move(*best);
  }

 private:
  /// The commonest spacing or, where rows say how long they are, the shortest that they confirm.
  void find_step() {
    std::map<seconds, int> spacings;
    seconds confirmed = seconds::max();
    for (int i = 1; i < count(rows_); ++i) {
      const seconds spacing =
          rows_[i].clock() - rows_[i - 1].clock() -
          seconds(rows_[i].utc_offset.value_or(0) - rows_[i - 1].utc_offset.value_or(0));
      if (spacing <= seconds(0)) continue;
      ++spacings[spacing];
      if (spacing.count() == rows_[i - 1].length) confirmed = std::min(confirmed, spacing);
    }
    if (spacings.empty()) return;
    step_ = std::min(confirmed, std::ranges::max_element(spacings, {}, [](auto& entry) {
                                  return entry.second;
                                })->first);
  }

  [[nodiscard]] std::string in_words(const RowStamp& stamp) const {
    return format_stamp({stamp.clock(), stamp.utc_offset ? std::optional(seconds(*stamp.utc_offset))
                                                         : std::nullopt});
  }

  [[nodiscard]] std::optional<sys_seconds> start_of(const RowStamp& stamp, Labelling labelling,
                                                    sys_seconds previous) const {
    const StampMark mark = stamps_.conventions.mark.value_or(StampMark::start);
    seconds into = mark == StampMark::end      ? step_
                   : mark == StampMark::middle ? step_ / 2
                                               : seconds(0);
    if (is_sampled()) into = seconds(stamp.seconds) % step_;
    if (stamp.utc_offset || !zone_.has_rules()) {
      const Zone fixed = stamp.utc_offset ? Zone(seconds(*stamp.utc_offset)) : zone_;
      return fixed.instant(stamp.clock() - into, previous);
    }
    if (labelling == Labelling::start_clock) return zone_.instant(stamp.clock() - into, previous);
    const bool elapsed = labelling == Labelling::elapsed;
    const auto anchor = elapsed ? zone_.instant(stamp.day, sys_seconds::min())
                                : zone_.instant(stamp.clock(), previous + into);
    if (!anchor) return std::nullopt;
    return *anchor + seconds(elapsed ? stamp.seconds : 0) - into;
  }

  [[nodiscard]] bool is_sampled() const {
    return stamps_.conventions.sampled && step_ > seconds(0) &&
           stamps_.conventions.mark == StampMark::start;
  }

  [[nodiscard]] TimeAxis place_by(Labelling labelling) const {
    TimeAxis axis{.step = step_, .zone = zone_};
    if (is_sampled()) axis.sampled_at = seconds(rows_[0].seconds) % step_;
    axis.slots.reserve(rows_.size());
    const RowStamp* last = nullptr;
    sys_seconds previous = sys_seconds::min();
    for (const RowStamp& stamp : rows_) {
      const auto start = start_of(stamp, labelling, previous);
      const bool spare = stamp.column != none && stamps_.numbered && stamp.seconds >= 23 * 3600 &&
                         start && zone_.clock_at(*start) >= stamp.day + std::chrono::days(1);
      if ((!start || *start <= previous || spare) && is_empty_(stamp)) continue;
      if (!start) {
        fail(table_.origin(stamp.row),
             "{} does not exist in {}, whose clocks skip it; if the stamps ignore daylight "
             "saving, give their zone as an offset such as \"+01:00\"",
             in_words(stamp), zone_.name());
      }
      if (last == nullptr) axis.start = *start;
      if (last != nullptr) bridge(*last, stamp, *start - previous, axis);
      axis.slots.push_back({stamp.row, stamp.column});
      last = &stamp;
      previous = *start;
    }
    if (last == nullptr) fail(table_.origin(rows_[0].row), "no row has both a time and a value");
    return axis;
  }

  /// Adds the slots between two rows.
  void bridge(const RowStamp& last, const RowStamp& next, seconds spacing, TimeAxis& axis) const {
    if (spacing == step_ && step_ > seconds(0)) return;
    const Origin origin = table_.origin(next.row);
    if (spacing <= seconds(0)) fail_backward(last, next, spacing);
    if (step_ == seconds(0) || spacing % step_ != seconds(0)) {
      fail(origin,
           "an uneven step: {} comes {:g} minutes after {}, but rows are {:g} minutes apart",
           in_words(next), spacing.count() / 60.0, in_words(last), step_.count() / 60.0);
    }
    const auto steps = spacing / step_;
    if (steps > most_rows - count(axis.slots)) {
      fail(origin, "{} comes so long after {} that the series passes the limit of {} intervals",
           in_words(next), in_words(last), most_rows);
    }
    const bool covered = spacing.count() == last.length;
    if (covered) axis.slots.back().shared_by = static_cast<int>(steps);
    const std::chrono::year_month_day skipped(
        std::chrono::floor<std::chrono::days>(last.clock() + spacing / 2));
    if (spacing - step_ == std::chrono::days(1) &&
        skipped.month() / skipped.day() == std::chrono::February / 29)
      axis.leap_days.push_back(count(axis.slots));
    axis.slots.insert(axis.slots.end(), steps - 1,
                      covered ? Slot(axis.slots.back()) : Slot{next.row, none, 0});
  }

  [[noreturn]] void fail_backward(const RowStamp& last, const RowStamp& next,
                                  seconds spacing) const {
    const bool at_night = next.seconds <= 4 * 3600 && spacing > -std::chrono::hours(1);
    const bool at_once = next.day == rows_[0].day && next.seconds == rows_[0].seconds;
    fail(table_.origin(next.row), "{} {} the stamp on line {}; {}", in_words(next),
         spacing == seconds(0) ? "repeats" : "is earlier than", table_.line(last.row),
         at_once
             ? R"(if the rows are of several series, choose one with where = { COLUMN = "VALUE" })"
         : at_night && !zone_.has_rules() && !next.utc_offset
             ? R"(if the clocks went back then, give their zone, such as "Europe/Paris")"
             : "time must run forward");
  }

  const Stamps& stamps_;
  const std::vector<RowStamp>& rows_;
  Zone zone_;
  const Table& table_;
  const std::function<bool(const RowStamp&)>& is_empty_;
  seconds step_{0};
};

}  // namespace

TimeAxis place_stamps(const Stamps& stamps, const Zone& zone, const Table& table,
                      const std::function<bool(const RowStamp&)>& is_empty) {
  return StampPlacer(stamps, zone, table, is_empty).place();
}

}  // namespace firmgrid
