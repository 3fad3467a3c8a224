// The mean, learnt from simulations.
#include <fmt/format.h>

#include "files/file_guard.hpp"
#include "methods/bayesian/simulated_search.hpp"
#include "methods/method_type.hpp"

namespace firmgrid {
namespace {

const KeysOf<BayesianSettings> bayesian_keys{
    "`bayesian`",
    "See [planning with a simulator](bayesian.md).",
    {{"algorithm", &BayesianSettings::algorithm, takes::one_of(algorithm_names), "", "learnt",
      R"(`"learnt"` fits a length for each size, and the noise. `"paper"` is Algorithm 1 as printed. Its )"
      R"(baselines are `"plain"` (ordinary expected improvement) and `"swarm"`.)"},
     {"simulator", &BayesianSettings::simulator, takes::one_of(simulator_names), "",
      KeyDefault::told(R"(`"convex"`, or `"program"` with a `command`)"),
      R"(`"convex"`: the linear model's days. `"replay"`: those days )"
      "[in time order](evidence.md), with minimum loads, and with AC losses dispatched."},
     {"sampling", &BayesianSettings::sampling, takes::one_of(sampling_names), "",
      KeyDefault::told(
          R"(`"common"`; without limits, `"random"` for a program or another algorithm)"),
      R"(The days of an evaluation. `"common"`: always the same, the real day nearest each )"
      R"(cluster's centre. `"stratified"`: one drawn from each cluster. `"random"`: any. )"
      R"(`"mean"`: the mean day.)"},
     {"evaluations", &BayesianSettings::evaluations, takes::whole(1, most_evaluations), "",
      KeyDefault::told("10 × (sizes + 1), or twice that with limits; 100 if each is one day"),
      "Fitting grows with their cube", Fingerprinted::no},
     {"days_per_evaluation", &BayesianSettings::days, takes::whole(1, 100'000), "days",
      KeyDefault::told("9; 24 for the replay; 1 if random; all with [limits](bayesian.md#limits)"),
      "How many are simulated for each plan"},
     {"start", &BayesianSettings::start, takes::one_of({"random", "convex"}), "", "random",
      R"(`"convex"` tries the stochastic plan first)"},
     {"noise", &BayesianSettings::noise, takes::number(not_negative), "money",
      KeyDefault::told("learnt"),
      R"(An evaluation's standard deviation. Under `"paper"` and `"plain"`, its first value.)"},
     {"noise_rate", &BayesianSettings::noise_rate, takes::number(any_share), "", 0.9,
      "The paper's ζ"},
     {"command",
      &BayesianSettings::command,
      takes::command(),
      "",
      {},
      "The simulator's program, as a list of words",
      Fingerprinted::no},
     {"command_time_limit", &BayesianSettings::command_seconds, takes::number(limit_or_inf), "s",
      600, "For one evaluation", Fingerprinted::no},
     {"journal",
      &BayesianSettings::journal,
      takes::file(),
      "",
      {},
      "Rewritten after each evaluation, and resumed from if it exists. It may not be a result.",
      Fingerprinted::no},
     {"resume",
      &BayesianSettings::resume,
      takes::file(),
      "",
      {},
      "A journal or a `result.json` to go on from. One of another case, sampling or seed is "
      "refused.",
      Fingerprinted::no}}};

class Bayesian : public Method {
 public:
  explicit Bayesian(BayesianSettings settings) : settings_(std::move(settings)) {}

  [[nodiscard]] MethodTraits traits() const override {
    return {.name = "bayesian",
            .guarantee = Guarantee::nothing,
            .simulates = true,
            .total_cost_only = true,
            .no_export = "a simulator has no extensive form to export"};
  }
  [[nodiscard]] std::unique_ptr<Planner> pose(Dispatcher& dispatcher,
                                              Problem problem) const override {
    BayesianSettings settings = settings_;
    if (dispatcher.study->limits.bear_on_operation()) {
      // A few typical days say little of the shed in the worst, so all are run unless told.
      if (!settings.sampling_origin) settings.sampling = Sampling::common;
      if (!settings.days_chosen) settings.days = std::numeric_limits<int>::max();
    }
    return std::make_unique<SimulatingPlanner>(dispatcher, std::move(problem), settings);
  }
  [[nodiscard]] std::string in_words(const std::string& days,
                                     const Outcome& /*outcome*/) const override {
    return fmt::format("bayesian ({}), with the {} simulator, on {}",
                       name_of(settings_.algorithm, algorithm_names),
                       name_of(settings_.simulator, simulator_names), days);
  }

  void check(const Study& study) const override {
    check_limits(study.limits);
    if (study.may_shed_all() || settings_.simulator == SimulatorKind::program) return;
    fail(study.method.origin,
         "the bayesian method tries plans that cannot serve every day, so it needs "
         "economics.value_of_lost_load, one for every load, or limits.unserved_share");
  }
  [[nodiscard]] Externals externals() const override {
    return {settings_.command, settings_.command_origin,
            settings_.simulator == SimulatorKind::program, settings_.journal, settings_.resume};
  }
  [[nodiscard]] std::vector<Variant> variants(const Study& study) const override {
    if (study.method.chosen.get() != this)
      return {{"bayesian", nullptr, "it takes part only if it is the case's own method"}};
    BayesianSettings settings = settings_;
    settings.journal = settings.resume = std::nullopt;  // They are of one set of days.
    return {{"bayesian", std::make_shared<Bayesian>(std::move(settings))}};
  }

 private:
  void check_limits(const PlanLimits& limits) const {
    if (limits.bear_on_operation() && settings_.sampling_origin &&
        (settings_.sampling == Sampling::random || settings_.sampling == Sampling::stratified)) {
      fail(*settings_.sampling_origin,
           "with sampling = \"{}\" the bayesian method keeps no limit but limits.budget, as a plan "
           "could keep one by the luck of its days; leave method.sampling out",
           name_of(settings_.sampling, sampling_names));
    }
    for (const LimitName name : quota_names) {
      if (!limits[name].is_set() || !limits.each_day ||
          settings_.simulator != SimulatorKind::program)
        continue;
      fail(
          limits[name].origin,
          "limits.each_day does not go with a program as the simulator, which gives one figure for "
          "all its days");
    }
  }

  BayesianSettings settings_;
};

MethodPointer read_bayesian(MethodReading& reading) {
  const Section& section = reading.section;
  const InputLog apart;  // Unlike the other inputs, these files may be written again.
  BayesianSettings settings = section.read(bayesian_keys);
  settings.folder = section.folder();
  settings.command_origin = section.origin("command");
  settings.resume_origin = section.origin("resume");
  if (settings.journal) settings.journal = without_detour(*settings.journal);
  if (!section.has("simulator") && !settings.command.empty())
    settings.simulator = SimulatorKind::program;
  if (settings.simulator == SimulatorKind::program)
    section.require("command", "the program to run, as a list of words");
  // The paper and its baselines draw one day at random, and so does a program unless told.
  const bool own = settings.algorithm == bayes::Algorithm::learnt &&
                   settings.simulator != SimulatorKind::program;
  settings.days_chosen = section.has("sampling") || section.has("days_per_evaluation");
  if (section.has("sampling")) settings.sampling_origin = section.origin("sampling");
  if (!section.has("sampling")) settings.sampling = own ? Sampling::common : Sampling::random;
  const bool one_day = settings.sampling == Sampling::random || settings.sampling == Sampling::mean;
  if (!section.has("days_per_evaluation"))
    settings.days = one_day ? 1 : settings.simulator == SimulatorKind::replay ? 24 : 9;
  return std::make_shared<Bayesian>(std::move(settings));
}

}  // namespace

MethodType bayesian_method() { return {"bayesian", {&bayesian_keys}, read_bayesian}; }

}  // namespace firmgrid
