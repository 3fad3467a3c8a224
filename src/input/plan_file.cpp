#include "input/plan_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "files/saved_json.hpp"

namespace firmgrid {
namespace {

using json = nlohmann::ordered_json;

class PlanReader {
 public:
  PlanReader(const std::filesystem::path& file, const DayProgram& program)
      : document_(SavedJson::read(file, {file.string()})), program_(program) {}

  std::vector<std::optional<double>> read(const Study& study) const {
    const JsonPart root = document_.root();
    const std::optional<JsonPart> plan = root.find("plan");
    if (!plan || !plan->is_object())
      fail({document_.file, 1}, R"(a plan is written {{"plan": {{"solar": {{"power": 100}}}}}})");
    if (const auto unit = root.find("power_unit"); unit && unit->parse() != study.power_unit) {
      fail(unit->origin(), "this plan is in {:.100}, but the case is in \"{}\"",
           unit->parse().dump(), study.power_unit);
    }
    std::vector<std::optional<double>> amounts(program_.sizes.size());
    for (const auto& [name, entry] : plan->members()) read_asset(name, entry, amounts);
    return amounts;
  }

 private:
  void read_asset(const std::string& name, const JsonPart& entry,
                  std::vector<std::optional<double>>& amounts) const {
    std::vector<std::string> known;
    for (const Owner& owner : program_.owners) {
      if (owner.kind != AssetKind::load) known.push_back(owner.name);
    }
    if (std::ranges::count(known, name) == 0) fail_unknown(entry.origin(), "asset", name, known);
    if (!entry.is_object())
      fail(entry.origin(), R"(write the size of "{}" as {{"power": 100}})", name);
    for (const auto& item : entry.members()) {
      const std::string& key = item.first;
      if (key != "power" && key != "energy" && key != "charge_power")
        fail_unknown(entry.origin(), "key", key, {"power", "energy", "charge_power"}, name);
      const nlohmann::json value = item.second.parse();
      const double amount = value.is_number() ? value.get<double>() : -1;
      // Other solvers write a zero as -1e-12.
      if (amount < -1e-9 || amount > 1e18) {
        fail(entry.origin(), "the {} of \"{}\" must be a number from 0 to 1e18, but is {:.100}",
             key, name, value.dump());
      }
      const auto size = std::ranges::find_if(program_.sizes, [&](const Size& candidate) {
        return program_.owners[candidate.owner].name == name && name_of(candidate.dimension) == key;
      });
      if (size != program_.sizes.end()) {
        amounts[size - program_.sizes.begin()] = std::max(amount, 0.0);
      } else if (amount > 0) {
        fail(entry.origin(), "the case has no build table for the {} of \"{}\", so it has no price",
             key, name);
      }
    }
  }

  SavedJson document_;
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
