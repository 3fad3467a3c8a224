#include "methods/bayesian/simulator.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "assess/replay.hpp"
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

}  // namespace

double Simulator::cost(const Sizes& sizes, const Scenarios& days, int evaluation) {
  const DayProgram& program = dispatcher_.program;
  double investment = 0;
  for (int i = 0; i < count(sizes); ++i)
    investment += program.sizes[i].terms.annual_cost * sizes[i] * program.scale.power;
  const SimulatorKind kind = settings_.simulator;
  if (kind == SimulatorKind::program) return programs_cost(sizes, days, evaluation, investment);
  return investment + dispatcher_.study->history.days_per_year() *
                          (kind == SimulatorKind::convex ? convex_cost(sizes, days)
                                                         : replayed_cost(sizes, days));
}

double Simulator::convex_cost(const Sizes& sizes, const Scenarios& days) {
  double mean = 0;
  for (const DayRun& run : replay(*dispatcher_.study, dispatcher_.workers, sizes, days))
    mean += run.day.weight * run.cost;
  return mean;
}

double Simulator::replayed_cost(const Sizes& sizes, const Scenarios& days) {
  Scenarios in_order = days;
  std::ranges::stable_sort(in_order, {}, &Scenario::day);
  const TimeOrder order = replay_in_order(*dispatcher_.study, dispatcher_.program.scale, sizes,
                                          in_order, Losses::dispatched);
  double mean = 0;
  for (int t = 0; t < count(order.costs); ++t)
    mean += in_order[t / dispatcher_.program.steps].weight * order.costs[t];
  return mean;
}

double Simulator::programs_cost(const Sizes& sizes, const Scenarios& days, int evaluation,
                                double investment) {
  using json = nlohmann::ordered_json;
  const Study& study = *dispatcher_.study;
  const DayProgram& program = dispatcher_.program;
  json request{{"plan", plan_json(program, sizes)},
               {"evaluation", evaluation == none ? json() : json(evaluation)},
               {"seed", study.solver.seed},
               {"investment_cost", investment}};
  for (const Scenario& day : days) {
    json& entry = request["days"].emplace_back(
        json{{"day", key_of(day)}, {"weight", day.weight}, {"series", json::object()}});
    for (int s = 0; s < count(study.history.series); ++s) {
      const auto first = day.inputs.begin() + static_cast<std::ptrdiff_t>(s) * program.steps;
      entry["series"][study.history.series[s].name] = std::vector(first, first + program.steps);
    }
  }
  check_program_allowed(study);
  ChildOutput child = run_simulator(study, settings_, json_text(request, -1), stop_);
  const json answer =
      child.fault.empty() &&
              std::ranges::count(child.output, '[') + std::ranges::count(child.output, '{') < 1000
          ? json::parse(child.output, nullptr, false)
          : json();
  const bool whole = answer.is_object() && answer.contains("cost");
  if (answer.is_object() && whole != answer.contains("operating_cost")) {
    const json& cost = answer[whole ? "cost" : "operating_cost"];
    if (cost.is_number() && std::abs(cost.get<double>()) < 1e18)
      return cost.get<double>() + (whole ? 0 : investment);
  }
  if (child.fault.empty()) {
    child.fault = fmt::format(
        R"(printed "{}", which is not {{"cost": NUMBER}} or {{"operating_cost": NUMBER}})",
        printable(child.output.substr(0, 200)));
  }
  throw SimulatorFailure(located(
      settings_.command_origin,
      fmt::format("{}, the simulator {} {}",
                  evaluation == none ? "in the test" : fmt::format("at evaluation {}", evaluation),
                  printable(settings_.command[0]), child.fault)));
}

}  // namespace firmgrid
