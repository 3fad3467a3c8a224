#pragma once

#include <map>

#include "history/raw_series.hpp"
#include "input/series/provider.hpp"
#include "input/series/time_axis.hpp"
#include "input/series/weather_columns.hpp"

namespace firmgrid {

struct ReadingOptions {
  TableChoice choice;
  Conventions conventions;                   ///< These outrank the provider's.
  std::map<std::string, std::string> where;  ///< Only rows with these texts in these columns.
};

/// A file of series, as it was downloaded.
class SeriesFile {
 public:
  SeriesFile(Table table, const ReadingOptions& options);

  /// What the file or the options say; absent if its stamps are on an unnamed clock, or it has
  /// none.
  [[nodiscard]] std::optional<Zone> zone() const;
  /// Must come before any column is read. `zone` is that of stamps on an unnamed clock.
  void place(const Zone& zone);

  /// The columns that hold values. With one row a day, the first stands for all.
  [[nodiscard]] std::vector<int> value_columns() const;
  /// `none` if there is no such column, or several.
  [[nodiscard]] int column_named(std::string_view name) const;
  /// The only one that could be meant; or `none`.
  [[nodiscard]] int only_column() const;
  /// Which need not be named if it is the only one.
  [[nodiscard]] int find_column(const std::optional<std::string>& name,
                                const Origin& asked_at) const;
  [[nodiscard]] std::string title(int column) const;
  [[nodiscard]] std::string unit(int column) const;
  /// In the file's own unit. A missing value is NaN; `markers` are the user's own signs of one.
  /// A row of energy is shared among the intervals that it covers; `energy` outranks the unit.
  [[nodiscard]] RawSeries read(int column, const std::vector<double>& markers = {},
                               std::optional<bool> energy = {}) const;
  /// In metres, if the column's title or the provider gives it.
  [[nodiscard]] std::optional<double> wind_height(int column) const;
  [[nodiscard]] std::size_t bytes_held() const;

  [[nodiscard]] const Table& table() const { return table_; }
  [[nodiscard]] const Layout& layout() const { return layout_; }
  [[nodiscard]] const Provider& provider() const { return provider_; }
  [[nodiscard]] const TimeColumns& time_columns() const { return time_; }
  [[nodiscard]] const std::optional<Stamps>& stamps() const { return stamps_; }
  [[nodiscard]] const TimeAxis& axis() const { return axis_; }
  [[nodiscard]] Warnings warnings() const;

 private:
  void keep_rows_where(const std::map<std::string, std::string>& where);
  void give_up_dates(const InputError& error);
  void lay_by_position();
  [[nodiscard]] std::vector<int> columns_named(std::string_view name) const;
  [[nodiscard]] bool is_label(int column) const;
  [[nodiscard]] bool is_empty(const RowStamp& stamp, const std::vector<int>& columns) const;
  void read_values(int column, bool energy, RawSeries& raw) const;
  void mark_missing(int column, const std::vector<double>& markers,
                    std::vector<double>& values) const;

  Table table_;
  Layout layout_;
  Provider provider_;
  TimeColumns time_;
  char decimal_;
  bool dated_in_parts_ = false;
  std::optional<Stamps> stamps_;
  TimeAxis axis_;
};

}  // namespace firmgrid
