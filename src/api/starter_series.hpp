// The series of a first case, from whatever files the user has.
#pragma once

#include "input/case/file_survey.hpp"

namespace firmgrid {

/// The keys of one `[series.ROLE]` table, with what a reader should know of them.
class StarterSeries {
 public:
  /// `role` is "load", "solar", "wind" or "price". `source` is FILE or FILE:COLUMN.
  StarterSeries(std::string role, const std::string& source,
                const std::vector<std::string>& settings, const std::optional<Zone>& zone);

  /// Adds the keys that make it a load, an output per unit or a price, in a case of this unit.
  void fit(std::string_view power_unit, bool per_unit_load);
  /// Lets it stand for any year, unless it shares its dates with `other`.
  void fit_dates_to(const StarterSeries& other);
  [[nodiscard]] std::string toml(const std::filesystem::path& case_folder) const;

  [[nodiscard]] const std::string& role() const { return role_; }
  [[nodiscard]] const SeriesFile& file() const { return *file_; }
  [[nodiscard]] const RawSeries& raw() const { return raw_; }

 private:
  [[nodiscard]] int choose_column() const;
  void fit_output();
  void fit_gaps();
  void set(std::string_view key, const toml::node& node, std::string comment = "");

  std::string role_;
  toml::table keys_;
  std::map<std::string, std::string, std::less<>> comments_;
  std::shared_ptr<SeriesFile> file_;
  int column_ = none;
  RawSeries raw_;
};

/// As a TOML value on one line.
std::string toml_spelling(const toml::node& node);
/// As the case in `case_folder` must name it.
std::string path_from(const std::filesystem::path& case_folder, const std::filesystem::path& file);

}  // namespace firmgrid
