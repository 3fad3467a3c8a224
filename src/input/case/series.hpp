// The readers of one `[series.NAME]` table.
#pragma once

#include <memory>

#include "history/alignment.hpp"
#include "history/solar.hpp"
#include "input/case/sections.hpp"
#include "input/series/series_file.hpp"

namespace firmgrid {

inline constexpr int most_step_minutes = 366 * 24 * 60;

extern const KeysOf<SolarArray> solar_keys;
extern const KeyTable wind_keys;
extern const KeyTable tariff_keys;

/// Opens the files that series name. One that several read in the same way is read once, as long
/// as those kept stay small.
class SeriesFiles {
 public:
  explicit SeriesFiles(CaseContext& context) : context_(context) {}
  std::shared_ptr<SeriesFile> open(const CaseTable& table);

 private:
  void make_room();

  CaseContext& context_;
  /// By path and reading keys; then by the column that it was opened for.
  std::map<std::string, std::map<std::optional<std::string>, std::shared_ptr<SeriesFile>>> kept_;
  std::vector<std::shared_ptr<SeriesFile>> distinct_;
};

CaseTable series_table(const toml::node& node, const std::string& name,
                       CaseContext* context = nullptr);
ReadingOptions reading_options(const CaseTable& table);
std::vector<double> missing_markers(const CaseTable& table);

struct SeriesUse {
  std::string_view power_unit;
  std::optional<Origin> as_price;  ///< Where it is one. "kWh" is then what it is a price of.
  std::optional<Origin> as_power;  ///< Where it is a profile.
};

/// In the case's units and without gaps. `file` is null for values written in the case.
RawSeries read_series(const CaseTable& table, const std::string& name, const SeriesFile* file,
                      const TimeSettings& time, const SeriesUse& use);

/// Output per unit of capacity, by the `solar` or `wind` table.
RawSeries read_solar(const CaseTable& series, const SeriesFile& file,
                     const std::vector<double>& markers);
RawSeries read_wind(const CaseTable& series, const SeriesFile& file,
                    const std::vector<double>& markers);

/// The `tariff`'s mean price in each step of the history, by the clocks of `zone`.
Series read_tariff(const CaseTable& table, const History& history, const Zone& zone);

/// Applies `normalize`, `scale`, `up` and `down`.
void finish_series(const CaseTable& table, Series& series);

}  // namespace firmgrid
