#include "methods/moment/rules_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>

#include "files/saved_json.hpp"

namespace firmgrid {
namespace {

using json = nlohmann::ordered_json;

const char* direction_of(const DeviationKind& kind) { return kind.share > 0 ? "up" : "down"; }

/// Null for a decision that is always 0.
json decision_json(const Study& study, const RuleModel& model, const DayRules& day, int q) {
  const DayProgram& program = model.program;
  json constants = json::array();
  json terms = json::array();
  bool used = false;
  for (int step = 0; step < program.steps; ++step) {
    const Rule& rule = day.rules[q * program.steps + step];
    used |= rule.constant != 0 || !rule.terms.empty();
    constants.push_back(rule.constant * program.scale.power + 0.0);
    for (const lp::Entry& term : rule.terms) {
      const Deviation& seen = day.deviations[term.column];
      const DeviationKind& kind = model.kinds[seen.kind];
      terms.push_back({step + 1, study.history.series[kind.series].name, direction_of(kind),
                       seen.step + 1, term.value * program.scale.power});
    }
  }
  if (!used) return {};
  const Quantity& quantity = program.quantities[q];
  return {{"day", key_of(day.day)},
          {"asset", program.owners[quantity.owner].name},
          {"decision", name_of(quantity.role)},
          {"constants", constants},
          {"terms", terms}};
}

/// Thrown for rules that are well formed, but belong to another case.
struct Mismatch {
  std::string cause;
};

void read_decision(const nlohmann::json& decision, const Study& study, const RuleModel& model,
                   DayRules& day) {
  const DayProgram& program = model.program;
  const auto quantity = std::ranges::find_if(program.quantities, [&](const Quantity& one) {
    return decision.at("asset") == program.owners[one.owner].name &&
           decision.at("decision") == name_of(one.role);
  });
  if (quantity == program.quantities.end()) {
    throw Mismatch{fmt::format("it has no {} of {}", decision.at("decision").dump(),
                               decision.at("asset").dump())};
  }
  if (count(decision.at("constants")) != program.steps) throw Mismatch{"its days have other steps"};
  const auto rules = day.rules.begin() + (quantity - program.quantities.begin()) * program.steps;
  for (int step = 0; step < program.steps; ++step) {
    rules[step].constant = decision.at("constants").at(step).get<double>() / program.scale.power;
  }
  std::map<std::tuple<std::string, std::string, int>, int> deviations;
  for (int k = 0; k < count(day.deviations); ++k) {
    const DeviationKind& kind = model.kinds[day.deviations[k].kind];
    deviations[{study.history.series[kind.series].name, direction_of(kind),
                day.deviations[k].step + 1}] = k;
  }
  for (const nlohmann::json& term : decision.at("terms")) {
    const int step = term.at(0).get<int>();
    const int seen = term.at(3).get<int>();
    if (seen < 1 || seen > step || step > program.steps) {
      throw std::out_of_range(
          fmt::format("in {}, step {} cannot see step {}", term.dump(), step, seen));
    }
    // A deviation that this case does not allow is always 0.
    const auto found =
        deviations.find({term.at(1).get<std::string>(), term.at(2).get<std::string>(), seen});
    if (found == deviations.end()) continue;
    rules[step - 1].terms.push_back(
        {found->second, term.at(4).get<double>() / program.scale.power});
  }
}

std::vector<DayRules> read_days(const JsonPart& saved, const Study& study, const RuleModel& model,
                                const Scenarios& days) {
  std::vector<std::string> keys;
  std::vector<DayRules> result;
  for (const Scenario& day : days) {
    keys.push_back(key_of(day));
    result.push_back({day, model.deviations(day), std::vector<Rule>(model.prices.size())});
  }
  if (saved.at("days").parse() != keys) throw Mismatch{"it plans on other days"};
  saved.at("decisions").for_each_item([&](const JsonPart& part) {
    const nlohmann::json decision = part.parse();
    const auto key = std::ranges::find(keys, decision.at("day").get<std::string>());
    read_decision(decision, study, model, result.at(key - keys.begin()));
  });
  return result;
}

}  // namespace

std::string rules_json(const Study& study, const RuleModel& model, const Rules& rules) {
  json days = json::array();
  std::vector<std::string> decisions;
  for (const DayRules& day : rules.days) {
    days.push_back(key_of(day.day));
    for (int q = 0; q < count(model.program.quantities); ++q) {
      if (const json decision = decision_json(study, model, day, q); !decision.is_null()) {
        decisions.push_back("\n      " + decision.dump());
      }
    }
  }
  return fmt::format(
      "{{\n    \"memory\": {},\n    \"days\": {},\n    \"decisions\": [{}\n    ]\n  }}",
      rules.memory, days.dump(), fmt::join(decisions, ","));
}

std::optional<std::vector<DayRules>> read_rules(const std::filesystem::path& file,
                                                const Study& study, const RuleModel& model,
                                                const Scenarios& days, Warnings& warnings) {
  const SavedJson document = SavedJson::read(file, {file.string()});
  const std::optional<JsonPart> saved = document.root().find("rules");
  if (!saved) return std::nullopt;
  const Origin origin = saved->origin();
  try {
    return read_days(*saved, study, model, days);
  } catch (const InputError&) {
    throw;
  } catch (const Mismatch& mismatch) {
    warnings.push_back(
        located(origin, fmt::format("these rules do not fit the case, as {}; new ones "
                                    "are run in their place",
                                    mismatch.cause)));
    return std::nullopt;
  } catch (const std::exception& error) {
    fail(origin, "the rules are damaged: {:.300}", error.what());
  }
}

}  // namespace firmgrid
