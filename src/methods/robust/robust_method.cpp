// The costliest day, or the mean of the worst deviation from each.
#include "methods/ambiguity/ambiguity_planner.hpp"
#include "methods/ambiguity/box_method.hpp"
#include "methods/robust/worst_day.hpp"

namespace firmgrid {
namespace {

enum class RobustSet { days, box };

const KeyTable robust_keys{"`robust`",
                           "",
                           {{"set", takes::one_of({"days", "box"}), "", "days",
                             "The costliest training day, or the worst deviation from each within "
                             "its series' `up` and `down`"}}};

class WorstDayPlanner : public Planner {
 public:
  WorstDayPlanner(Dispatcher& dispatcher, Problem problem)
      : Planner(dispatcher, std::move(problem)) {
    problem_.risk = worst_of(problem_.days);
  }

  [[nodiscard]] std::optional<Guard> guard() const override { return Guard{.worst_day = true}; }

 private:
  [[nodiscard]] Planned search(const Problem& problem, const SolveOptions& options) const override {
    const Strategy strategy = study_.solver.strategy;
    // Links tie the worst days to all the others.
    if (strategy == Strategy::extensive || problem.first_stage.has_links())
      return Planner::search(problem, options);
    return {plan_for_worst_day(problem, strategy, workers_, options)};
  }
};

class Robust : public BoxMethod {
 public:
  explicit Robust(const Section& section)
      : BoxMethod(section),
        box_(section.get<RobustSet>("set") == RobustSet::box),
        proof_effort_(section.get<double>("proof_effort")) {}

  [[nodiscard]] MethodTraits traits() const override {
    return {.name = "robust", .deviates = box_, .limits_worst_day = true};
  }
  [[nodiscard]] std::unique_ptr<Planner> pose(Dispatcher& dispatcher,
                                              Problem problem) const override {
    if (!box_) return std::make_unique<WorstDayPlanner>(dispatcher, std::move(problem));
    return std::make_unique<AmbiguityPlanner>(
        dispatcher, std::move(problem),
        AmbiguitySettings{.budget = budget(), .proof_effort = proof_effort_});
  }
  [[nodiscard]] std::string in_words(const std::string& days,
                                     const Outcome& /*outcome*/) const override {
    if (!box_) return "robust, on the worst of " + days;
    return "robust, on the worst deviation from each of " + days + budget_in_words();
  }

  [[nodiscard]] Dial dial() const override {
    Dial dial = BoxMethod::dial();
    dial.is_auto &= box_;
    return dial;
  }
  [[nodiscard]] MethodPointer with_dial(double value, bool rough) const override {
    auto tuned = std::make_shared<Robust>(*this);
    tuned->set_budget(value);
    if (rough) tuned->proof_effort_ = 0;
    return tuned;
  }

  [[nodiscard]] std::vector<Variant> variants(const Study& study) const override {
    return {{"robust", on(RobustSet::days)}, {"box", on(RobustSet::box), objection(study)}};
  }
  [[nodiscard]] std::string terms() const override { return box_ ? BoxMethod::terms() : ""; }

 private:
  [[nodiscard]] MethodPointer on(RobustSet set) const {
    auto other = std::make_shared<Robust>(*this);
    other->box_ = set == RobustSet::box;
    return other;
  }

  bool box_;
  double proof_effort_;
};

MethodPointer read_robust(MethodReading& reading) {
  if (reading.section.get<RobustSet>("set") == RobustSet::days) {
    reading.keys_used = {"set"};
    reading.dropped_with = R"(set = "days")";
  }
  return std::make_shared<Robust>(reading.section);
}

}  // namespace

MethodType robust_method() {
  return {"robust", {&robust_keys, &budget_keys, &proof_keys}, read_robust};
}

}  // namespace firmgrid
