#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "history/alignment.hpp"
#include "io/csv_reader.hpp"

namespace firmgrid {

/// A CSV file of series: a header, then one row an interval, with or without ISO 8601 stamps.
class SeriesFile {
 public:
  SeriesFile(const std::filesystem::path& file, const Origin& asked_at);

  /// The values of a column, which need not be named if the file has only one.
  [[nodiscard]] RawSeries column(const std::optional<std::string>& name,
                                 const Origin& asked_at) const;

 private:
  void take_header();
  void find_time_columns();
  void check_rows();
  void read_stamps();
  [[nodiscard]] int find_column(const std::optional<std::string>& name,
                                const Origin& asked_at) const;

  std::string file_;
  std::vector<std::string> header_;
  int header_line_ = 1;
  std::vector<CsvRow> rows_;
  std::vector<int> time_columns_;  ///< None, the stamp, or the date and then the time of day.
  std::vector<Stamp> stamps_;
};

}  // namespace firmgrid
