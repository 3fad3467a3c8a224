// Reads the keys of the `bayesian` method.
#include <algorithm>

#include "files/file_guard.hpp"
#include "input/case/sections.hpp"

namespace firmgrid {
namespace {

std::vector<std::string> read_command(const CaseTable& table) {
  if (!table.has("command")) return {};
  const toml::array* words = table.find("command")->as_array();
  const auto is_word = [](const toml::node& node) {
    return node.is_string() && node.as_string()->get().find('\0') == std::string::npos;
  };
  if (words == nullptr || words->empty() || !std::all_of(words->begin(), words->end(), is_word)) {
    fail(
        table.origin("command"),
        R"(method.command is run without a shell, so write it as a list of words: ["python3", "simulate.py"])");
  }
  std::vector<std::string> command;
  for (const toml::node& word : *words) command.push_back(word.as_string()->get());
  return command;
}

}  // namespace

BayesianSettings read_bayesian(const CaseTable& table, const CaseContext& context) {
  BayesianSettings settings{.command = read_command(table),
                            .folder = context.folder,
                            .command_origin = table.origin("command"),
                            .resume_origin = table.origin("resume")};
  settings.algorithm = table.choice<bayes::Algorithm>("algorithm", algorithm_names)
                           .value_or(bayes::Algorithm::learnt);
  settings.simulator =
      table.choice<SimulatorKind>("simulator", simulator_names)
          .value_or(settings.command.empty() ? SimulatorKind::convex : SimulatorKind::program);
  if (settings.simulator == SimulatorKind::program)
    table.require("command", "the program to run, as a list of words");
  // The paper and its baselines draw one day at random, and so does a program unless told.
  const bool own = settings.algorithm == bayes::Algorithm::learnt &&
                   settings.simulator != SimulatorKind::program;
  settings.sampling = table.choice<Sampling>("sampling", sampling_names)
                          .value_or(own ? Sampling::common : Sampling::random);
  const int usual_days =
      settings.sampling == Sampling::random || settings.sampling == Sampling::mean ? 1
      : settings.simulator == SimulatorKind::replay                                ? 24
                                                                                   : 9;
  settings.days = table.integer("days_per_evaluation", 1, 100'000).value_or(usual_days);
  settings.evaluations = table.integer("evaluations", 1, most_evaluations);
  constexpr std::array<std::string_view, 2> starts{"random", "convex"};
  settings.convex_start = table.choice<int>("start", starts) == 1;
  settings.noise = table.number("noise", not_negative);
  settings.noise_rate = table.number("noise_rate", share).value_or(0.9);
  settings.command_seconds = table.number("command_time_limit", limit_or_inf).value_or(600);
  const InputLog apart;  // Unlike the other inputs, these may be written again.
  if (table.has("journal")) settings.journal = without_detour(context.file(table, "journal"));
  if (table.has("resume")) settings.resume = context.file(table, "resume");
  return settings;
}

}  // namespace firmgrid
