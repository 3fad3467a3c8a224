#include "api/starter_series.hpp"

#include <sstream>

#include "base/text.hpp"
#include "history/gaps.hpp"
#include "input/tables/titles.hpp"

namespace firmgrid {

using toml::value;

std::string toml_spelling(const toml::node& node) {
  if (const auto* number = node.as_floating_point()) return fmt::format("{}", number->get());
  if (const toml::table* table = node.as_table()) {
    std::string text;
    for (const auto& [key, item] : *table) {
      const bool bare =
          std::ranges::all_of(key.str(), [](char c) { return is_letter(c) || c == '_'; });
      text +=
          fmt::format("{} {} = {}", text.empty() ? "{" : ",",
                      bare ? std::string(key.str()) : toml_spelling(value(std::string(key.str()))),
                      toml_spelling(item));
    }
    return text.empty() ? "{}" : text + " }";
  }
  std::ostringstream stream;
  stream << toml::toml_formatter(node, toml::format_flags::allow_unicode_strings);
  return stream.str();
}

std::string path_from(const std::filesystem::path& case_folder, const std::filesystem::path& file) {
  if (file.is_absolute()) return file.string();
  return std::filesystem::proximate(std::filesystem::absolute(file),
                                    std::filesystem::absolute(case_folder / "."))
      .string();
}

StarterSeries::StarterSeries(std::string role, const std::string& source,
                             const std::vector<std::string>& settings,
                             const std::optional<Zone>& zone)
    : role_(std::move(role)) {
  std::error_code ignored;
  std::size_t end = source.size();
  while (end != std::string::npos && end > 0 &&
         !std::filesystem::exists(source.substr(0, end), ignored))
    end = source.rfind(':', end - 1);
  keys_.insert("file", source.substr(0, end));
  if (end < source.size()) keys_.insert("column", source.substr(end + 1));
  Warnings repeated_by_the_case;
  file_ = survey_file(keys_, settings, zone, repeated_by_the_case);
  column_ = choose_column();
  raw_ = file_->read(column_, missing_markers(series_table(keys_, role_)));
}

int StarterSeries::choose_column() const {
  const std::string& path = file_->table().file;
  if (const auto name = keys_["column"].value<std::string>())
    return file_->find_column(name, {"--" + role_});
  const int weather = role_ == "wind"    ? weather_column(file_->layout(), "wind_speed")
                      : role_ == "solar" ? std::max(weather_column(file_->layout(), "ghi"),
                                                    weather_column(file_->layout(), "poa"))
                                         : none;
  const Provider& provider = file_->provider();
  // PVGIS gives the wind beside its solar output.
  if (provider.main_column != none && (role_ != "wind" || provider.name != "PVGIS"))
    return provider.main_column;
  if (weather != none) return weather;
  if (file_->only_column() != none) return file_->only_column();
  const std::string words = role_ == "load"    ? "load demand usage consumption verbrauch"
                            : role_ == "solar" ? "solar pv ppv sun"
                                               : role_;
  std::vector<int> likely;
  std::vector<std::string> titles;
  for (const int column : file_->value_columns()) {
    titles.push_back(file_->title(column));
    if (has_word(titles.back(), words) && !has_word(titles.back(), "forecast capacity speed"))
      likely.push_back(column);
  }
  if (likely.size() == 1) return likely[0];
  fail({path}, "say which column is the {0}, as --{0} FILE:COLUMN; it has {1}", role_,
       fmt::join(titles, ", "));
}

/// What the user has set stays.
void StarterSeries::set(std::string_view key, const toml::node& node, std::string comment) {
  if (keys_.insert(key, node).second) comments_.emplace(key, std::move(comment));
}

void StarterSeries::fit(std::string_view power_unit, bool per_unit_load) {
  const auto unit = power_unit_named(raw_.unit);
  if (role_ == "solar" || role_ == "wind") fit_output();
  if (!keys_.contains("solar") && file_->time_columns().across.empty() &&
      file_->layout().columns() > 1)
    set("column", value(file_->title(column_)));
  if (role_ == "load" && per_unit_load)
    set("normalize", value("peak"), "The network's loads are taken as the peak.");
  if (role_ == "load" && !per_unit_load)
    set("unit", value(unit ? raw_.unit : std::string(power_unit)),
        unit ? "" : "Check: the file names no unit.");
  if (role_ == "price" && !keys_.contains("unit")) {
    const auto per = power_unit_named(raw_.unit.substr(raw_.unit.rfind('/') + 1));
    set("scale", value(per ? kilowatts_in(power_unit) / per->kilowatts : 1.0),
        fmt::format("{}o a price for each {}h.", per ? "T" : "Check: t", power_unit));
  }
  if (const auto step = step_of_a_year(count(raw_.lines)); step && !raw_.start) {
    set("step_minutes", value(std::int64_t{step->count()}),
        "The file has no stamps; it is taken as a year from 1 January.");
    set("typical_year", value(true));
  }
  fit_gaps();
}

void StarterSeries::fit_output() {
  const Layout& layout = file_->layout();
  const Provider& provider = file_->provider();
  const bool in_plane = column_ == weather_column(layout, "poa");
  if (role_ == "solar" &&
      (keys_.contains("solar") || in_plane || column_ == weather_column(layout, "ghi"))) {
    const double latitude = provider.site.value_or(Site{30}).latitude;
    keys_.erase("column");
    set("solar", toml::table(),
        in_plane ? "The file's irradiance is already on the panels' plane."
                 : "Degrees; south is 180.");
    if (toml::table* array = keys_["solar"].as_table(); array != nullptr && !in_plane) {
      array->insert("tilt", std::lround(std::clamp(0.8 * std::abs(latitude), 10.0, 50.0)));
      array->insert("azimuth", latitude < 0 ? 0 : 180);
    }
  } else if (role_ == "wind" &&
             (keys_.contains("wind") || column_ == weather_column(layout, "wind_speed"))) {
    set("wind", toml::table(), "Metres and m/s; or give a power_curve.");
    if (toml::table* turbine = keys_["wind"].as_table();
        turbine != nullptr && !turbine->contains("power_curve")) {
      for (const auto& [key, speed] :
           {std::pair("cut_in", 3), {"rated_speed", 12}, {"cut_out", 25}})
        turbine->insert(key, speed);
      if (provider.wind_height || std::ranges::any_of(file_->title(column_), is_digit))
        turbine->insert("hub_height", 80);
    }
  } else if (const auto unit = power_unit_named(raw_.unit); unit && provider.rated_kilowatts > 0) {
    const double scale = unit->kilowatts / provider.rated_kilowatts.value_or(1);
    if (scale != 1) set("scale", value(scale), "To output per unit of capacity.");
  } else if (ColumnFigures(raw_.series.values).most > 1.25 && !keys_.contains("scale")) {
    set("normalize", value("peak"),
        "Check: the peak is taken as the capacity. Better, scale = 1 / capacity.");
  }
}

void StarterSeries::fit_gaps() {
  const std::vector<int> gaps = missing_in(raw_.series.values);
  if (gaps.empty()) return;
  int first = 0;
  int last = count(gaps);
  while (raw_.start && first < last && gaps[first] == first) ++first;
  while (last > first && gaps[last - 1] == count(raw_.lines) - (count(gaps) - last) - 1) --last;
  if (last - first < count(gaps))
    set("trim", value(true),
        fmt::format("Drops {} missing values at its ends.", count(gaps) - (last - first)));
  if (last > first)
    set("fill", value("previous-day"), fmt::format("For {} missing values.", last - first));
  if (first < count(raw_.lines)) trim_gaps(raw_);
}

void StarterSeries::fit_dates_to(const StarterSeries& other) {
  const RawSeries& lead = other.raw_;
  if (!raw_.start || !lead.start || raw_.typical_year || lead.typical_year) return;
  const auto shared = std::min(raw_.end(), lead.end()) - std::max(*raw_.start, *lead.start);
  const auto wanted =
      std::min<std::chrono::seconds>(lead.end() - *lead.start, std::chrono::days(365));
  if (shared < wanted * 9 / 10 && raw_.end() - *raw_.start >= std::chrono::days(365))
    set("typical_year", value(true),
        fmt::format("It is not of the {}'s year. Files of one year are better.", other.role_));
}

std::string StarterSeries::toml(const std::filesystem::path& case_folder) const {
  std::string text = fmt::format("[series.{}]\nfile = {}\n", role_,
                                 toml_spelling(value(path_from(case_folder, file_->table().file))));
  for (const auto& [key, node] : keys_) {
    if (key == "file") continue;
    const auto comment = comments_.find(key.str());
    text += fmt::format(
        "{} = {}{}\n", key.str(), toml_spelling(node),
        comment == comments_.end() || comment->second.empty() ? "" : "  # " + comment->second);
  }
  return text;
}

}  // namespace firmgrid
