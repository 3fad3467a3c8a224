#include "base/input_limits.hpp"
#include "files/json_text.hpp"
#include "history/gaps.hpp"
#include "input/case/file_survey.hpp"
#include "input/tables/titles.hpp"
#include "report/inspection.hpp"
#include "report/text_table.hpp"

namespace firmgrid {
namespace {

class SeriesInspector {
 public:
  SeriesInspector(const std::filesystem::path& path, const InspectOptions& options) {
    toml::table keys{{"file", path.string()}};
    if (options.column) keys.insert("column", *options.column);
    if (options.zone) asked_zone_ = Zone::named(*options.zone, {"--zone"});
    file_ = survey_file(keys, options.settings, asked_zone_, account_.warnings);
    if (asked_zone_ && file_->provider().zone_is_custom &&
        file_->axis().zone.name() != asked_zone_->name()) {
      keys.insert("zone", *options.zone);
      account_.warnings.clear();
      file_ = survey_file(keys, {}, asked_zone_, account_.warnings);
    }
    markers_ = missing_markers(series_table(keys, "NAME"));
    const auto name = keys["column"].value<std::string>();
    chosen_ = name || file_->value_columns().empty() ? file_->find_column(name, {path.string()})
                                                     : file_->only_column();
    if (chosen_ == none && file_->axis().slots.size() * file_->value_columns().size() > most_cells)
      fail({path.string()}, "with its gaps, the table passes the limit of {} cells; name a column",
           most_cells);
  }

  FileAccount inspect() {
    const Table& table = file_->table();
    const std::string& provider = file_->provider().name;
    document_ = {{"format", 1},
                 {"kind", "series"},
                 {"file_format", table.format},
                 {"provider",
                  provider.empty() ? nlohmann::ordered_json() : nlohmann::ordered_json(provider)}};
    account_.text = fmt::format("{}: {}{}\n", table.file, provider.empty() ? "" : provider + "; ",
                                table.format);
    const std::string columns = describe_columns();
    describe_time();
    account_.text += text_table(facts_, "ll") + "\n" + columns;
    document_["warnings"] = account_.warnings;
    account_.json = json_text(document_);
    return std::move(account_);
  }

 private:
  std::string describe_columns() {
    std::vector<TextRow> rows{{"column", "unit", "missing", "least", "mean", "max"}};
    document_.update({{"column", nullptr},
                      {"unit", nullptr},
                      {"missing", nullptr},
                      {"min", nullptr},
                      {"mean", nullptr},
                      {"max", nullptr}});
    nlohmann::ordered_json all = nlohmann::ordered_json::array();
    for (const int column : chosen_ == none ? file_->value_columns() : std::vector{chosen_}) {
      try {
        read_ = file_->read(column, markers_);
      } catch (const InputError& error) {
        if (column == chosen_) throw;
        account_.warnings.emplace_back(error.what());
        continue;
      }
      for (const std::string& warning : read_.warnings) {
        if (std::ranges::count(account_.warnings, warning) == 0)
          account_.warnings.push_back(warning);
      }
      const ColumnFigures figures(read_.series.values);
      const bool empty = figures.missing == count(read_.series.values);
      const auto shown = [&](double value) { return empty ? "" : figure(value); };
      const auto given = [&](double value) {
        return or_null(empty ? std::nullopt : std::optional(value));
      };
      rows.push_back({file_->title(column), read_.unit, figure(figures.missing),
                      shown(figures.least), shown(figures.mean), shown(figures.most)});
      all.push_back({{"column", file_->title(column)},
                     {"unit", read_.unit},
                     {"missing", figures.missing},
                     {"min", given(figures.least)},
                     {"mean", given(figures.mean)},
                     {"max", given(figures.most)}});
    }
    if (chosen_ != none) document_.update(all[0]);
    document_["columns"] = all;
    return text_table(rows, "llrrrr") + (chosen_ == none ? "" : advice());
  }

  [[nodiscard]] std::string advice() const {
    std::string text;
    const std::vector<int> gaps = missing_in(read_.series.values);
    if (!gaps.empty())
      text += wrapped(fmt::format("Missing: {}. A case must say how to fill them.",
                                  gaps_in_words(read_, gaps)));
    if (power_unit_named(read_.unit).value_or(PowerUnit()).per_interval &&
        read_.spacing != std::chrono::hours(1))
      text += wrapped(
          fmt::format("These are {} in each interval. A case turns them into power.", read_.unit));
    return text.empty() ? "" : "\n" + text;
  }

  void describe_time() {
    const TimeAxis& axis = file_->axis();
    const Table& table = file_->table();
    const Layout& layout = file_->layout();
    // A leap day that the provider leaves out is neither there nor missing.
    const int intervals =
        count(axis.slots) -
        (axis.leap_days.empty()
             ? 0
             : count(axis.leap_days) * static_cast<int>(std::chrono::days(1) / axis.step));
    const bool known = axis.step.count() > 0;
    const double minutes =
        known ? axis.step.count() / 60.0
              : static_cast<double>(
                    step_of_a_year(intervals).value_or(std::chrono::minutes(60)).count());
    document_.update({{"intervals", intervals},
                      {"step_minutes", minutes},
                      {"first_start", nullptr},
                      {"zone", nullptr},
                      {"typical_year", false}});
    if (minutes == std::floor(minutes)) document_["step_minutes"] = std::llround(minutes);
    facts_.push_back({"data", fmt::format("lines {} to {}{}", table.line(layout.rows.front()),
                                          table.line(layout.rows.back()),
                                          layout.notes.empty()
                                              ? ""
                                              : ", beside " + counted(count(layout.notes), "line") +
                                                    " of notes")});
    facts_.push_back(
        {"intervals",
         fmt::format(
             "{} of {:g} minutes{}", figure(intervals), minutes,
             known ? ""
                   : fmt::format(", at a guess; in a case, say step_minutes = {:g}", minutes))});
    if (const auto& stamps = file_->stamps()) {
      describe_stamps(*stamps);
    } else {
      facts_.push_back({"stamps", "no dates, so its first row is the first step of a case"});
    }
    if (const auto& site = file_->provider().site) {
      facts_.push_back(
          {"place", fmt::format("latitude {:g}, longitude {:g}", site->latitude, site->longitude)});
      document_.update({{"latitude", site->latitude}, {"longitude", site->longitude}});
    }
  }

  void describe_stamps(const Stamps& stamps) {
    const TimeAxis& axis = file_->axis();
    const Conventions& conventions = stamps.conventions;
    const bool zoned = conventions.zone || asked_zone_;
    const auto in_words = [&](std::chrono::sys_seconds time) {
      return format_stamp({axis.zone.clock_at(time),
                           zoned ? std::optional(axis.zone.offset_at(time)) : std::nullopt});
    };
    const std::chrono::sys_seconds start = chosen_ == none ? axis.start : read_.time_of(0);
    document_.update(
        {{"first_start", in_words(start)}, {"typical_year", conventions.typical_year}});
    if (zoned) document_["zone"] = axis.zone.name();
    facts_.push_back({"from", in_words(start)});
    facts_.push_back(
        {"until", in_words(start + axis.step * count(axis.slots)) +
                      (conventions.typical_year ? "; a typical year, which stands for any" : "")});
    facts_.push_back(
        {"clock", zoned ? axis.zone.name() : "not stated; a case reads it as time.zone"});
    constexpr std::array marks{"the start of each interval", "the end of each interval",
                               "the middle of each interval"};
    constexpr std::array orders{"; day first", "; month first", "; year first"};
    const StampMark mark =
        start != axis.start ? StampMark::end : conventions.mark.value_or(StampMark::start);
    facts_.push_back(
        {"stamps",
         fmt::format(
             "{}{}{}",
             stamps.numbered       ? "the numbered intervals of each day"
             : conventions.sampled ? "a moment within each interval"
                                   : marks.at(static_cast<int>(mark)),
             conventions.date_order ? orders.at(static_cast<int>(*conventions.date_order)) : "",
             stamps.newest_first ? "; newest first" : "")});
  }

  std::optional<Zone> asked_zone_;
  std::shared_ptr<SeriesFile> file_;
  std::vector<double> markers_;
  int chosen_ = none;
  RawSeries read_;
  std::vector<TextRow> facts_;
  nlohmann::ordered_json document_;
  FileAccount account_;
};

}  // namespace

FileAccount inspect_series(const std::filesystem::path& file, const InspectOptions& options) {
  return SeriesInspector(file, options).inspect();
}

}  // namespace firmgrid
