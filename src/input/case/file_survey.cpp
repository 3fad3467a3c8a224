#include "input/case/file_survey.hpp"

#include "input/case/overrides.hpp"

namespace firmgrid {

std::shared_ptr<SeriesFile> survey_file(toml::table& keys, const std::vector<std::string>& settings,
                                        const std::optional<Zone>& zone, Warnings& warnings) {
  for (const std::string& setting : settings) apply_override(keys, setting);
  const CaseTable table = series_table(keys, "NAME");
  const std::string path =
      table.has("file") ? text_in(*table.find("file"), table.path("file")) : "";
  const ReadingOptions options = reading_options(table);
  auto file = std::make_shared<SeriesFile>(read_table(path, {path}, options.choice), options);
  file->place(zone.value_or(Zone()));
  for (std::string& warning : file->warnings()) warnings.push_back(std::move(warning));
  return file;
}

ColumnFigures::ColumnFigures(const std::vector<double>& values) {
  for (const double value : values) {
    if (std::isnan(value)) {
      ++missing;
      continue;
    }
    least = std::min(least, value);
    most = std::max(most, value);
    mean += value;
  }
  mean /= std::max(1, count(values) - missing);
}

}  // namespace firmgrid
