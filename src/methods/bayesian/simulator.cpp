#include "methods/bayesian/simulator.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "assess/joined_replay.hpp"
#include "assess/quota_policy.hpp"
#include "assess/time_order.hpp"
#include "files/json_text.hpp"
#include "input/plan_file.hpp"
#include "methods/bayesian/child_process.hpp"
#include "planning/program.hpp"

namespace firmgrid {
namespace {

ChildOutput run_simulator(const Study& study, const BayesianSettings& settings,
                          const std::string& request, const std::function<bool()>& stop) {
  if (!study.method.program_function)
    return run_child({settings.command, settings.folder, settings.command_seconds, stop}, request);
  try {
    std::string answer = study.method.program_function(request);
    if (answer.size() > most_answer_bytes) return {.fault = overlong_answer()};
    return {.output = std::move(answer)};
  } catch (const std::exception& error) {
    return {.fault = printable(error.what())};
  }
}

bool is_figure(const nlohmann::ordered_json& value) {
  return value.is_number() && std::abs(value.get<double>()) < 1e18;
}

/// Returns what is wrong with a program's answer, or nothing.
std::string read_answer(const std::string& output, const PlanLimits& limits,
                        Simulation& simulation) {
  using json = nlohmann::ordered_json;
  const json answer = std::ranges::count(output, '[') + std::ranges::count(output, '{') < 1000
                          ? json::parse(output, nullptr, false)
                          : json();
  const std::string printed = fmt::format("printed \"{}\"", printable(output.substr(0, 200)));
  const bool whole = answer.is_object() && answer.contains("cost");
  const char* key = whole ? "cost" : "operating_cost";
  if (!answer.is_object() || whole == answer.contains("operating_cost") || !is_figure(answer[key]))
    return printed + R"(, which is not {"cost": NUMBER} or {"operating_cost": NUMBER})";
  simulation.cost = answer[key].get<double>() + (whole ? 0 : simulation.investment);
  for (const LimitName name : quota_names) {
    if (!limits[name].is_set()) continue;
    const std::string quota(name_of(name, limit_names));
    const bool share = name != LimitName::emissions;
    if (!answer.contains(quota) || !is_figure(answer[quota]) ||
        (share && std::abs(answer[quota].get<double>() - 0.5) > 0.5 + 1e-9)) {
      return fmt::format("{0}, but limits.{1} needs \"{1}\": {2} beside the cost", printed, quota,
                         share ? "a share from 0 to 1" : "a number");
    }
    simulation.reported[name] = answer[quota].get<double>();
  }
  return "";
}

}  // namespace

Simulation Simulator::run(const Sizes& sizes, const Scenarios& days, int evaluation) {
  const DayProgram& program = dispatcher_.program;
  Simulation simulation;
  for (int i = 0; i < count(sizes); ++i)
    simulation.investment += program.sizes[i].terms.annual_cost * sizes[i] * program.scale.power;
  if (settings_.simulator == SimulatorKind::program) {
    run_program(sizes, days, evaluation, simulation);
  } else if (settings_.simulator == SimulatorKind::convex) {
    run_convex(sizes, days, simulation);
  } else {
    run_in_order(sizes, days, simulation);
  }
  return simulation;
}

bool runs_joined(const Study& study, const Scenarios& days) {
  return joins_days(study) && std::ranges::equal(days, study.train, {}, &Scenario::day);
}

// As under any method, the days are run so that they meet the yearly quotas, or come nearest.
void Simulator::run_convex(const Sizes& sizes, const Scenarios& days, Simulation& simulation) {
  std::vector<DayRun> runs;
  if (runs_joined(*dispatcher_.study, days)) {
    runs = replay_with_best_links(dispatcher_.study, dispatcher_.program.scale, sizes, days,
                                  Joining::training)
               .runs;
  } else {
    settle_policy(dispatcher_, {{.decisions = sizes}}, days, runs);
  }
  double mean = 0;
  for (const DayRun& run : runs) {
    mean += run.day.weight * run.cost;
    simulation.days.push_back(run.energies);
    if (!run.violations.empty()) simulation.violated_share += run.day.weight;
  }
  simulation.cost = simulation.investment + dispatcher_.study->history.days_per_year() * mean;
}

void Simulator::run_in_order(const Sizes& sizes, const Scenarios& days, Simulation& simulation) {
  std::vector<int> positions(days.size());
  std::iota(positions.begin(), positions.end(), 0);
  std::ranges::stable_sort(positions, {}, [&](int d) { return days[d].day; });
  Scenarios in_order;
  for (const int d : positions) in_order.push_back(days[d]);
  const TimeOrder order = replay_in_order(*dispatcher_.study, dispatcher_.program.scale, sizes,
                                          in_order, Losses::dispatched);
  simulation.cost = simulation.investment + order.operating_cost;
  simulation.violated_share = order.violated_hours / (order.step_hours * count(order.costs));
  simulation.days.resize(days.size());
  for (int i = 0; i < count(days); ++i) simulation.days[positions[i]] = order.energies[i];
}

void Simulator::run_program(const Sizes& sizes, const Scenarios& days, int evaluation,
                            Simulation& simulation) {
  using json = nlohmann::ordered_json;
  const Study& study = *dispatcher_.study;
  const DayProgram& program = dispatcher_.program;
  json request{{"plan", plan_json(program, sizes)},
               {"evaluation", evaluation == none ? json() : json(evaluation)},
               {"seed", study.solver.seed},
               {"investment_cost", simulation.investment}};
  for (const Scenario& day : days) {
    json& entry = request["days"].emplace_back(
        json{{"day", key_of(day)}, {"weight", day.weight}, {"series", json::object()}});
    for (int s = 0; s < count(study.history.series); ++s) {
      if (study.history.series[s].copy_of != none) continue;
      const auto first = day.inputs.begin() + static_cast<std::ptrdiff_t>(s) * program.steps;
      entry["series"][study.history.series[s].name] = std::vector(first, first + program.steps);
    }
  }
  check_program_allowed(study);
  ChildOutput child = run_simulator(study, settings_, json_text(request, -1), stop_);
  if (child.fault.empty()) child.fault = read_answer(child.output, study.limits, simulation);
  if (child.fault.empty()) return;
  throw SimulatorFailure(located(
      settings_.command_origin,
      fmt::format("{}, the simulator {} {}",
                  evaluation == none ? "in the test" : fmt::format("at evaluation {}", evaluation),
                  printable(settings_.command[0]), child.fault)));
}

}  // namespace firmgrid
