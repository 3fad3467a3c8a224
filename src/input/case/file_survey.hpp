// A file of series, read outside a case.
#pragma once

#include "input/case/series.hpp"

namespace firmgrid {

/// Opens the file that `keys`, those of a series, name; each setting is `KEY=VALUE` and is added
/// to them. `zone` is that of stamps whose file names none.
std::shared_ptr<SeriesFile> survey_file(toml::table& keys, const std::vector<std::string>& settings,
                                        const std::optional<Zone>& zone, Warnings& warnings);

/// Of the values that are not missing.
struct ColumnFigures {
  int missing = 0;
  double least = infinity;
  double most = -infinity;
  double mean = 0;

  explicit ColumnFigures(const std::vector<double>& values);
};

}  // namespace firmgrid
