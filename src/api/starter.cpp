// `firmgrid init`: a first case, from the user's files or from an example.
#include "api/starter.hpp"

#include <fmt/format.h>

#include "api/examples.hpp"
#include "api/starter_method.hpp"
#include "api/starter_series.hpp"
#include "base/text.hpp"
#include "files/atomic_files.hpp"
#include "files/file_guard.hpp"
#include "files/text_file.hpp"
#include "input/case/reader.hpp"
#include "input/networks/network_file.hpp"
#include "input/tables/titles.hpp"
#include "methods/method_section.hpp"

namespace firmgrid {
namespace {

std::string in_quotes(const std::string& text) { return toml_spelling(toml::value(text)); }

void write_example(const std::filesystem::path& file, const std::string& name) {
  std::vector<std::string> names;
  for (const ExampleFile& one : example_files()) {
    if (one.name.ends_with(".toml")) names.emplace_back(one.name.substr(0, one.name.size() - 5));
  }
  const auto found = std::ranges::find(example_files(), name + ".toml", &ExampleFile::name);
  if (found == example_files().end())
    fail({"--example"}, "there is no example \"{}\"; there are {}", name, fmt::join(names, ", "));
  AtomicFiles files(FileScope{});
  for (const ExampleFile& one : example_files()) {
    if (!one.name.starts_with("data/")) continue;
    const std::filesystem::path path = file.parent_path() / one.name;
    if (!exists(std::filesystem::symlink_status(path))) {
      files.write(path, one.content);
    } else if (read_bytes(path, {path.string()}) != one.content) {
      fail({path.string()}, "the example would replace this file; write it to another folder");
    }
  }
  files.write(file, found->content);
  files.commit();
}

/// Days in a row, so that the test can hold a lull.
std::string held_out(int days) {
  constexpr int year = 365;
  constexpr int week = 7;
  if (days < 8) return "";
  const auto [set, words] =
      days >= 2 * year ? std::pair(fmt::format("{}..{}", days - year + 1, days), "The last year is")
      : days >= 4 * week
          ? std::pair(fmt::format("22..{}/28*7", days), "Every fourth week is")
          : std::pair(fmt::format("{}..{}", days - days / 4 + 1, days), "The last days are");
  return fmt::format("\n[days]\nhold_out = \"{}\"  # {} kept back, to test the plan on.\n", set,
                     words);
}

class StarterWriter {
 public:
  StarterWriter(std::filesystem::path file, const StarterFiles& sources)
      : file_(std::move(file)), sources_(sources) {
    if (!sources.load && !sources.network) fail({"init"}, "a case needs --load or --network");
    open_series();
    if (sources.network) {
      Warnings repeated_by_the_case;
      network_ = read_network_file(*sources.network, {*sources.network}, {}, repeated_by_the_case);
    }
    const auto unit = power_unit_named(sources.load ? series_[0].raw().unit : "");
    if (network_ || (unit && unit->kilowatts > 1)) unit_ = "MW";
    for (StarterSeries& one : series_) {
      one.fit(unit_, network_.has_value());
      one.fit_dates_to(series_[0]);
    }
  }

  /// The number of days is known only once the rest has been read.
  [[nodiscard]] std::string text(int days) const {
    std::string text = fmt::format(
        "# The prices below are placeholders: put in your own. Power is in {0}, energy in {0}h.\n"
        "format = 2\nname = {1}\ncurrency = \"EUR\"\npower_unit = \"{0}\"\n\n"
        "[economics]\ndiscount_rate = 0.06\nvalue_of_lost_load = {2:g}  # for each {0}h that is "
        "not served\n",
        unit_, in_quotes(file_.stem().string()), priced(8));
    text += time_table();
    for (const StarterSeries& one : series_) text += "\n" + one.toml(file_.parent_path());
    text += held_out(days);
    text += network_ ? network_table(*network_) : "\n[[load]]\nprofile = \"load\"\n";
    return text + supply() + candidates();
  }

 private:
  void open_series() {
    const auto zone =
        sources_.zone ? std::optional(Zone::named(*sources_.zone, {"--zone"})) : std::nullopt;
    std::size_t used = 0;
    for (const auto& [role, source] : {std::pair("load", sources_.load),
                                       {"solar", sources_.solar},
                                       {"wind", sources_.wind},
                                       {"price", sources_.price}}) {
      if (!source) continue;
      std::vector<std::string> settings;
      for (std::string_view setting : sources_.settings) {
        if (take_prefix(setting, fmt::format("{}.", role))) settings.emplace_back(setting);
      }
      used += settings.size();
      series_.emplace_back(role, *source, settings, zone);
    }
    if (used < sources_.settings.size())
      fail({"--set"}, "name the series first, as in load.date_order=day-first");
  }

  /// From a price for each kW or kWh.
  [[nodiscard]] double priced(double amount) const { return kilowatts_in(unit_) * amount; }

  [[nodiscard]] std::string time_table() const {
    if (sources_.zone) return fmt::format("\n[time]\nzone = {}\n", in_quotes(*sources_.zone));
    if (series_.empty() || series_[0].file().zone().value_or(Zone()).name() != "UTC") return "";
    for (const StarterSeries& one : series_) {
      const std::string own = one.file().zone().value_or(Zone()).name();
      if (one.file().provider().site && own != "UTC")
        return fmt::format(
            "\n[time]\nzone = {}  # Check: that of the {} file, without summer time.\n",
            in_quotes(own), one.role());
      if (const auto& site = one.file().provider().site) {
        return fmt::format(
            "\n[time]\nzone = \"{:+03}:00\"  # Check: guessed from the longitude. A name such as "
            "\"Europe/Paris\" works too.\n",
            std::lround(site->longitude / 15));
      }
    }
    return "";
  }

  [[nodiscard]] std::string network_table(const NetworkFile& network) const {
    const bool transmission =
        std::ranges::all_of(network.buses, [](const Bus& bus) { return bus.base_kv > 60; });
    const bool radial = network.lines.size() < network.buses.size();
    std::string text =
        fmt::format("\n[network]\nfile = {}\nphysics = \"{}\"\n",
                    in_quotes(path_from(file_.parent_path(), sources_.network.value_or(""))),
                    transmission ? "dc"
                    : radial     ? "lindistflow"
                                 : "linear-ac");
    if (sources_.load) text += "load_profile = \"load\"\n";
    if (network.slack_voltage != 1) text += fmt::format("v_slack = {:g}\n", network.slack_voltage);
    toml::table profiles;
    for (const StaticGenerator& plant : network.static_generators) {
      const bool wind = has_word(plant.type, "wp wt wind");
      if (!(wind ? sources_.wind : sources_.solar) || !(wind || has_word(plant.type, "pv solar")))
        return text;
      profiles.insert(plant.type, wind ? "wind" : "solar");
    }
    return profiles.empty()
               ? text
               : text + fmt::format("generation_profile = {}\n", toml_spelling(profiles));
  }

  [[nodiscard]] std::string supply() const {
    if (network_ && !network_->generators.empty() && !sources_.price && !sources_.off_grid)
      return "";
    if (sources_.off_grid) {
      return fmt::format(
          "\n[[generator]]\nname = \"diesel\"\nmarginal_cost = {:g}\nbuild = {{ capex = {:g}, "
          "lifetime = 15, fixed_om = {:g} }}\n",
          priced(0.4), priced(550), priced(20));
    }
    if (sources_.price) return "\n[[grid]]\nbuy_price = \"price\"\n";
    return fmt::format(
        "\n[series.price]  # The last rule that fits sets the price. Rules take weekdays and "
        "months too.\n"
        "tariff = [{{ price = {:g} }}, {{ price = {:g}, hours = \"17:00-21:00\" "
        "}}]\n\n[[grid]]\nbuy_price = \"price\"\n",
        priced(0.15), priced(0.3));
  }

  /// At the buses of the three largest loads.
  [[nodiscard]] std::string sites() const {
    if (!network_) return "";
    std::vector<Load> loads = network_->loads;
    std::ranges::stable_sort(loads, std::greater(), &Load::power);
    std::vector<std::string> buses;
    for (const Load& load : loads) {
      const std::string bus = in_quotes(network_->buses[load.bus].name);
      if (buses.size() < 3 && std::ranges::count(buses, bus) == 0) buses.push_back(bus);
    }
    return buses.empty()
               ? ""
               : fmt::format("bus = [{}]  # Those of the largest loads.\n", fmt::join(buses, ", "));
  }

  [[nodiscard]] std::string candidates() const {
    std::string text =
        "\n# What may be built. A build table takes max, and unit for whole machines.";
    const auto add = [&](const char* role, double capex, double upkeep) {
      text += fmt::format(
          "\n[[renewable]]\nname = \"{0}\"\n{1}profile = \"{0}\"\nbuild = {{ capex = {2:.0f}, "
          "lifetime = 25, fixed_om = {3:g} }}\n",
          role, sites(), priced(capex), priced(upkeep));
    };
    if (sources_.solar) add("solar", 900, 15);
    if (sources_.wind) add("wind", 2000, 50);
    return text + fmt::format(
                      "\n[[storage]]\nname = \"battery\"\n{}charge_efficiency = "
                      "0.95\ndischarge_efficiency = 0.95\n"
                      "build.power = {{ capex = {:g}, lifetime = 15 }}\nbuild.energy = {{ capex = "
                      "{:g}, lifetime = 15 }}\n",
                      sites(), priced(200), priced(250));
  }

  std::filesystem::path file_;
  const StarterFiles& sources_;
  std::vector<StarterSeries> series_;
  std::optional<NetworkFile> network_;
  std::string unit_ = "kW";
};

}  // namespace

Starter write_starter(const std::filesystem::path& file, const StarterFiles& sources) {
  if (const std::filesystem::path direct = without_detour(file); direct != file)
    return write_starter(direct, sources);
  if (std::error_code ignored; exists(std::filesystem::symlink_status(file, ignored)))
    fail({file.string()}, "this file exists already; name another, or remove it");
  const bool own = sources.load || sources.solar || sources.wind || sources.price ||
                   sources.network || sources.zone || sources.off_grid || !sources.settings.empty();
  if (own && sources.example) fail({"--example"}, "an example brings its own files and settings");
  if (!own) {
    write_example(file, sources.example.value_or("village"));
    return {Case(file)};
  }
  const StarterWriter writer(file, sources);
  if (file.has_parent_path()) std::filesystem::create_directories(file.parent_path());
  const int days = read_case_text(method_section(), writer.text(0), file, {}).history.days;
  const std::string text = writer.text(days);
  const StarterMethod method(read_case_text(method_section(), text, file, {}), sources.off_grid);
  AtomicFiles files(FileScope{});
  files.write(file, text + method.toml());
  files.commit();
  return {Case(file), method.advice()};
}

Case write_starter_case(const std::filesystem::path& file, const StarterFiles& sources) {
  return write_starter(file, sources).study;
}

}  // namespace firmgrid
