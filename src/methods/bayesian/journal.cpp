#include "methods/bayesian/journal.hpp"

#include <fmt/format.h>

#include "base/fingerprint.hpp"
#include "base/text.hpp"
#include "files/atomic_files.hpp"
#include "files/json_text.hpp"
#include "input/plan_file.hpp"
#include "operation/assets/asset_type.hpp"

namespace firmgrid {
namespace {

constexpr int journal_format = 1;

void add_limits(const Study& study, Fingerprint& print) {
  print.add(study.limits.each_day);
  for (int i = 1; i < count(limit_names); ++i)
    print.add(study.limits[static_cast<LimitName>(i)].value);
  for (const AssetOutline& asset : outlines_of(study)) print.add(asset.emission_rate);
  for (const Scenario& day : scenarios_of(study.history, study.stress))
    print.add(day.weight, std::accumulate(day.inputs.begin(), day.inputs.end(), 0.0));
}

/// Of all that an evaluation's cost depends on, as far as is known here. It leaves out the ranges
/// and the budget, and a program's words, which may need mending.
std::string fingerprint_of(const Study& study, const BayesianSettings& settings) {
  Fingerprint print;
  const auto add = [&](auto... numbers) { print.add(numbers...); };
  add(settings.simulator, settings.sampling, settings.days, study.solver.seed,
      study.reduction ? study.reduction->days : 0);
  const DayProgram program = write_day(study, Scale());
  const Scenarios days = scenarios_of(study.history, study.train);
  const Inputs inputs = mean_of(days).inputs;
  const Sizes sizes(program.sizes.size(), 1);
  add(days.size());
  for (const double input : inputs) add(input);
  for (const Size& size : program.sizes) {
    print.add_text(program.owners[size.owner].name);
    add(size.terms.annual_cost, program.owners[size.owner].bus);
  }
  for (int j = 0; j < count(program.variables); ++j) {
    const Variable& variable = program.variables[j];
    add(variable.lower.at(sizes, inputs), variable.upper_at(sizes, inputs),
        program.cost(j, variable.price.at(sizes, inputs), 1));
  }
  for (const Constraint& constraint : program.constraints) {
    // The demand within reach of a response follows from the variables.
    if (!constraint.links_steps &&
        program.quantity_of(constraint.entries[0].column).role == Role::response)
      continue;
    add(constraint.upper.at(sizes, inputs));
    for (const lp::Entry& entry : constraint.entries) add(entry.value);
  }
  for (const FixedCost& fixed : program.fixed_costs) add(fixed.amount.at(sizes, inputs));
  for (const Affine& bound : program.limit_bounds) add(bound.at(sizes, inputs));
  for (const Line& line : study.network.lines) add(line.from, line.to, line.r, line.x);
  for (const Generator& generator : study.generators) {
    if (generator.ramp_down != generator.ramp_up) add(generator.ramp_down);
  }
  if (study.limits.bear_on_operation()) add_limits(study, print);
  if (settings.simulator == SimulatorKind::replay) {
    for (const Generator& generator : study.generators) add(generator.min_load);
    add(study.checks.look_ahead_hours, study.checks.replan_hours, study.checks.ac);
  }
  return print.text();
}

}  // namespace

Journal::Journal(const Study& study, const BayesianSettings& settings, const Problem& problem,
                 const std::string& checkpointed)
    : study_(study),
      settings_(settings),
      problem_(problem),
      fingerprint_(fingerprint_of(study, settings)) {
  if (settings.journal && std::filesystem::exists(*settings.journal))
    read(SavedJson::read(*settings.journal, {settings.journal->string()}), true);
  if (settings.resume) read(SavedJson::read(*settings.resume, settings.resume_origin));
  if (!checkpointed.empty()) read({"the checkpoint", checkpointed});
}

Journal::Entry Journal::read_entry(const nlohmann::json& evaluation) const {
  const DayProgram& program = problem_.program;
  Entry entry{.cost = evaluation.at("cost").get<double>(),
              .excess = std::max(evaluation.value("excess", 0.0), 0.0)};
  for (const Size& size : program.sizes) {
    const nlohmann::json& asset = evaluation.at("plan").at(program.owners[size.owner].name);
    entry.sizes.push_back(asset.at(name_of(size.dimension)).get<double>() / program.scale.power);
  }
  return entry;
}

/// Of several, the one that has gone on from the others is the longest.
void Journal::read(const SavedJson& document, bool rewritten) {
  const Origin origin{document.file};
  const auto damaged = [&](std::string_view cause) {
    fail(origin, "this is not a whole journal, or a result, of the bayesian method: {}", cause);
  };
  // With many sizes, the default number of evaluations is above the most that a case may name.
  const int most =
      std::max(most_evaluations, evaluations_a_size(study_) * (count(problem_.program.sizes) + 1));
  std::vector<Entry> entries;
  try {
    const JsonPart root = document.root();
    const JsonPart journal = root.at("journal");
    if (rewritten && root.find("plan")) {
      fail(
          origin,
          "the journal would replace this file, which is a result; method.resume goes on from one");
    }
    if (journal.at("format").parse() != journal_format)
      fail(origin, "this version of Firmgrid reads only journals of format {}", journal_format);
    if (journal.at("fingerprint").parse() != fingerprint_) {
      fail(origin,
           "these evaluations are of another case, simulator, sampling or seed; name another file");
    }
    journal.at("evaluations").for_each_item([&](const JsonPart& evaluation) {
      if (count(entries) == most)
        fail(origin, "it has more than the limit of {} evaluations", most);
      const Entry& entry = entries.emplace_back(read_entry(evaluation.parse()));
      if (!problem_.first_stage.allows(entry.sizes))
        fail(origin, "evaluation {} is outside the sizes or the budget that the case now allows",
             entries.size());
    });
  } catch (const InvalidJson& error) {
    damaged(error.cause);
  } catch (const std::out_of_range& error) {
    damaged(error.what());
  } catch (const nlohmann::json::exception& error) {
    damaged(error.what());
  }
  if (entries.size() >= entries_.size()) entries_ = std::move(entries);
}

std::string Journal::document() const { return fmt::format("{{\"journal\": {}}}\n", trim(json())); }

std::string Journal::json() const {
  nlohmann::ordered_json journal{{"format", journal_format},
                                 {"fingerprint", fingerprint_},
                                 {"evaluations", nlohmann::ordered_json::array()}};
  for (const Entry& entry : entries_) {
    journal["evaluations"].push_back(
        {{"plan", plan_json(problem_.program, entry.sizes)}, {"cost", entry.cost}});
    if (entry.excess > 0) journal["evaluations"].back()["excess"] = entry.excess;
  }
  return json_text(journal, -1);
}

void Journal::add(Entry entry) {
  entries_.push_back(std::move(entry));
  const std::optional<std::filesystem::path>& file = settings_.journal;
  if (!file) return;
  AtomicFiles files(study_.files);
  files.write(*file, document());
  files.commit();
}

}  // namespace firmgrid
