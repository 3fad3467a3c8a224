#include "io/plan_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <set>

#include "io/json_document.hpp"
#include "io/text.hpp"
#include "io/text_file.hpp"

namespace firmgrid {
namespace {

using json = nlohmann::ordered_json;

class PlanReader {
 public:
  PlanReader(const std::filesystem::path& file, const DayProgram& program)
      : file_(file.string()),
        text_(read_text(file, {file_}, most_result_bytes)),
        program_(program) {
    check_json_nesting(text_, file_);
  }

  std::vector<std::optional<double>> read(const Study& study) const {
    const json document = parse();
    if (!document.is_object() || !document.contains("plan") || !document["plan"].is_object()) {
      fail({file_, 1}, R"(a plan is written {{"plan": {{"solar": {{"power": 100}}}}}})");
    }
    if (document.contains("power_unit") && document["power_unit"] != study.power_unit) {
      fail(origin_at(text_.find("\"power_unit\"")), "this plan is in {}, but the case is in \"{}\"",
           document["power_unit"].dump(), study.power_unit);
    }
    std::vector<std::optional<double>> amounts(program_.sizes.size());
    for (const auto& [name, entry] : document["plan"].items()) read_asset(name, entry, amounts);
    return amounts;
  }

 private:
  [[nodiscard]] Origin origin_at(std::size_t offset) const {
    if (offset == std::string::npos) return {file_};
    const std::string_view before = std::string_view(text_).substr(0, offset);
    return {file_, 1 + static_cast<int>(std::ranges::count(before, '\n'))};
  }

  [[nodiscard]] json parse() const {
    std::vector<std::set<std::string>> keys;
    const auto refuse_repeats = [&](int depth, json::parse_event_t event, const json& parsed) {
      if (depth > 100) fail({file_}, "the JSON is nested more than 100 deep");
      if (event == json::parse_event_t::object_start) keys.emplace_back();
      if (event == json::parse_event_t::object_end) keys.pop_back();
      if (event == json::parse_event_t::key && !keys.back().insert(parsed).second) {
        fail(origin_at(text_.rfind(parsed.dump())), "{} is given twice", parsed.dump());
      }
      return true;
    };
    try {
      return json::parse(text_, refuse_repeats);
    } catch (const json::parse_error& error) {
      const std::string_view what = error.what();
      fail(origin_at(std::max<std::size_t>(error.byte, 1) - 1), "this is not valid JSON{}",
           what.substr(std::min(what.find(": "), what.size())));
    } catch (const json::out_of_range&) {
      fail({file_}, "a number is too large");
    }
  }

  void read_asset(const std::string& name, const json& entry,
                  std::vector<std::optional<double>>& amounts) const {
    const Origin origin = origin_at(text_.find(json(name).dump(), text_.find("\"plan\"")));
    std::vector<std::string> known;
    for (const Owner& owner : program_.owners) {
      if (owner.kind != AssetKind::load) known.push_back(owner.name);
    }
    if (std::ranges::count(known, name) == 0) fail_unknown(origin, "asset", name, known);
    if (!entry.is_object()) fail(origin, R"(write the size of "{}" as {{"power": 100}})", name);
    for (const auto& item : entry.items()) {
      const std::string& key = item.key();
      if (key != "power" && key != "energy")
        fail_unknown(origin, "key", key, {"power", "energy"}, name);
      const double amount = item.value().is_number() ? item.value().get<double>() : -1;
      // Other solvers write a zero as -1e-12.
      if (amount < -1e-9 || amount > 1e18) {
        fail(origin, "the {} of \"{}\" must be a number from 0 to 1e18, but is {}", key, name,
             item.value().dump());
      }
      const auto size = std::ranges::find_if(program_.sizes, [&](const Size& candidate) {
        return program_.owners[candidate.owner].name == name && name_of(candidate.dimension) == key;
      });
      if (size != program_.sizes.end()) {
        amounts[size - program_.sizes.begin()] = std::max(amount, 0.0);
      } else if (amount > 0) {
        fail(origin, "the case has no build table for the {} of \"{}\", so it has no price", key,
             name);
      }
    }
  }

  std::string file_;
  std::string text_;
  const DayProgram& program_;
};

}  // namespace

Sizes read_plan(const std::filesystem::path& file, const Study& study, const DayProgram& program,
                Warnings& warnings) {
  std::vector<std::optional<double>> amounts = PlanReader(file, program).read(study);
  for (const auto& [power, energy, hours] : program.ties) {
    if (amounts[power] && !amounts[energy]) amounts[energy] = amounts[power].value_or(0) * hours;
    if (amounts[energy] && !amounts[power]) amounts[power] = amounts[energy].value_or(0) / hours;
  }
  Sizes sizes;
  std::vector<std::string> missing;
  for (int i = 0; i < count(amounts); ++i) {
    sizes.push_back(amounts[i].value_or(0) / program.scale.power);
    const Size& size = program.sizes[i];
    if (amounts[i]) continue;
    missing.push_back(
        fmt::format("{} {}", program.owners[size.owner].name, name_of(size.dimension)));
  }
  if (!missing.empty()) {
    warnings.push_back(located({file.string()}, fmt::format("not in the plan, so taken as 0: {}",
                                                            fmt::join(missing, ", "))));
  }
  return sizes;
}

json plan_json(const DayProgram& program, const Sizes& sizes) {
  json plan = json::object();
  for (int i = 0; i < count(program.sizes); ++i) {
    const Size& size = program.sizes[i];
    plan[program.owners[size.owner].name][name_of(size.dimension)] = sizes[i] * program.scale.power;
  }
  return plan;
}

}  // namespace firmgrid
