// The worst mean over the distributions centred on each day, when affine rules run it.
#include "methods/ambiguity/box_method.hpp"
#include "methods/moment/moment_planner.hpp"

namespace firmgrid {
namespace {

/// Rules for more days than this are slow, so a comparison makes them for representatives.
constexpr int most_rule_days = 10;

const KeysOf<RuleSettings> moment_keys{
    "`moment`",
    "See [operating rules](operating-rules.md).",
    {{"memory", &RuleSettings::memory, takes::whole(0), "steps", KeyDefault::told("all"),
      "How many earlier steps a rule may see"},
     {"whole_load_shedding", &RuleSettings::whole_load_shedding, takes::flag(), "", false,
      "At each step a load is served fully or not at all"},
     {"charge_switch", &RuleSettings::charge_switch, takes::flag(), "", false,
      "At each step storage may charge or discharge, but not both"}}};

class MomentMethod : public BoxMethod {
 public:
  explicit MomentMethod(const Section& section)
      : BoxMethod(section), settings_(section.read(moment_keys)) {
    settings_.proof_effort = section.get<double>("proof_effort");
  }

  [[nodiscard]] MethodTraits traits() const override {
    return {.name = "moment", .deviates = true};
  }
  [[nodiscard]] std::unique_ptr<Planner> pose(Dispatcher& dispatcher,
                                              Problem problem) const override {
    RuleSettings settings = settings_;
    settings.budget = budget();
    return std::make_unique<MomentPlanner>(dispatcher, std::move(problem), settings);
  }
  [[nodiscard]] std::string in_words(const std::string& days,
                                     const Outcome& /*outcome*/) const override {
    return "moment, with operating rules for " + days + budget_in_words();
  }
  [[nodiscard]] MethodPointer with_dial(double value, bool /*rough*/) const override {
    auto tuned = std::make_shared<MomentMethod>(*this);
    tuned->set_budget(value);
    return tuned;
  }
  [[nodiscard]] std::vector<Variant> variants(const Study& study) const override {
    return {{"moment", shared_from_this(), objection(study), most_rule_days}};
  }

 private:
  RuleSettings settings_;
};

MethodPointer read_moment(MethodReading& reading) {
  return std::make_shared<MomentMethod>(reading.section);
}

}  // namespace

MethodType moment_method() {
  return {"moment", {&budget_keys, &moment_keys, &proof_keys}, read_moment};
}

}  // namespace firmgrid
