#include "simulation/journal.hpp"

#include <fmt/format.h>

#include "io/atomic_files.hpp"
#include "io/json_document.hpp"
#include "io/json_text.hpp"
#include "io/plan_file.hpp"
#include "io/text.hpp"
#include "io/text_file.hpp"

namespace firmgrid {
namespace {

constexpr int journal_format = 1;

/// Fowler, Noll and Vo's hash of all that an evaluation's cost depends on, as far as is known here.
/// It leaves out the ranges and the budget, and a program's words, which may need mending.
std::string fingerprint_of(const Study& study) {
  std::uint64_t hash = 0xcbf29ce484222325;
  const auto add_text = [&](std::string_view text) {
    for (const unsigned char c : text) hash = (hash ^ c) * 0x100000001b3;
  };
  const auto add = [&](auto... numbers) {
    (add_text(fmt::format("{:.9g},", static_cast<double>(numbers))), ...);
  };
  const BayesianSettings& settings = study.method.bayesian;
  add(settings.simulator, settings.sampling, settings.days, study.solver.seed,
      study.reduction ? study.reduction->days : 0);
  const DayProgram program = write_day(study, Scale());
  const Scenarios days = scenarios_of(study.history, study.train);
  const Inputs inputs = mean_of(days).inputs;
  const Sizes sizes(program.sizes.size(), 1);
  add(days.size());
  for (const double input : inputs) add(input);
  for (const Size& size : program.sizes) {
    add_text(program.owners[size.owner].name);
    add(size.terms.annual_cost, program.owners[size.owner].bus);
  }
  for (int j = 0; j < count(program.variables); ++j) {
    const Variable& variable = program.variables[j];
    add(variable.lower.at(sizes, inputs), variable.upper_at(sizes, inputs),
        program.cost(j, variable.price.at(sizes, inputs), 1));
  }
  for (const Constraint& constraint : program.constraints) {
    add(constraint.upper.at(sizes, inputs));
    for (const lp::Entry& entry : constraint.entries) add(entry.value);
  }
  for (const FixedCost& fixed : program.fixed_costs) add(fixed.amount.at(sizes, inputs));
  for (const Affine& bound : program.limit_bounds) add(bound.at(sizes, inputs));
  for (const Line& line : study.network.lines) add(line.from, line.to, line.r, line.x);
  if (settings.simulator == SimulatorKind::replay) {
    for (const Generator& generator : study.generators) add(generator.min_load);
    add(study.checks.look_ahead_hours, study.checks.replan_hours, study.checks.ac);
  }
  return fmt::format("{:016x}", hash);
}

}  // namespace

Journal::Journal(const Posed& posed) : posed_(posed), fingerprint_(fingerprint_of(*posed.study)) {
  const BayesianSettings& settings = posed.study->method.bayesian;
  if (settings.journal && std::filesystem::exists(*settings.journal))
    read(*settings.journal, {settings.journal->string()});
  if (!settings.resume) return;
  // A journal that has gone on from the same file is the longer.
  std::vector<Entry> own = std::exchange(entries_, {});
  read(*settings.resume, settings.resume_origin);
  if (own.size() > entries_.size()) entries_ = std::move(own);
}

void Journal::read(const std::filesystem::path& file, const Origin& asked_at) {
  const DayProgram& program = posed_.program;
  const Origin origin{file.string()};
  try {
    const std::string text = read_text(file, asked_at, most_result_bytes);
    check_json_nesting(text, file.string());
    const nlohmann::json document = nlohmann::json::parse(text);
    const nlohmann::json& journal = document.at("journal");
    if (journal.at("format") != journal_format)
      fail(origin, "this version of Firmgrid reads only journals of format {}", journal_format);
    if (journal.at("fingerprint") != fingerprint_) {
      fail(origin,
           "these evaluations are of another case, simulator, sampling or seed; name another file");
    }
    for (const nlohmann::json& evaluation : journal.at("evaluations")) {
      Entry& entry = entries_.emplace_back(Entry{.cost = evaluation.at("cost").get<double>()});
      for (const Size& size : program.sizes) {
        entry.sizes.push_back(evaluation.at("plan")
                                  .at(program.owners[size.owner].name)
                                  .at(name_of(size.dimension))
                                  .get<double>() /
                              program.scale.power);
      }
      if (!posed_.planner.problem().first_stage.allows(entry.sizes))
        fail(origin, "evaluation {} is outside the sizes or the budget that the case now allows",
             entries_.size());
    }
  } catch (const nlohmann::json::exception& error) {
    fail(origin, "this is not a whole journal, or a result, of the bayesian method: {}",
         error.what());
  }
}

std::string Journal::json() const {
  nlohmann::ordered_json journal{{"format", journal_format},
                                 {"fingerprint", fingerprint_},
                                 {"evaluations", nlohmann::ordered_json::array()}};
  for (const Entry& entry : entries_)
    journal["evaluations"].push_back(
        {{"plan", plan_json(posed_.program, entry.sizes)}, {"cost", entry.cost}});
  return json_text(journal, -1);
}

void Journal::add(Entry entry) {
  entries_.push_back(std::move(entry));
  const std::optional<std::filesystem::path>& file = posed_.study->method.bayesian.journal;
  if (!file) return;
  AtomicFiles files;
  files.write(*file, fmt::format("{{\"journal\": {}}}\n", trim(json())));
  files.commit();
}

}  // namespace firmgrid
