// The mean, plus a margin that grows with the renewables built.
#include <fmt/format.h>

#include <algorithm>

#include "methods/endogenous/margin_planner.hpp"
#include "methods/method_type.hpp"

namespace firmgrid {
namespace {

const KeysOf<MarginSettings> endogenous_keys{
    "`endogenous`",
    "See [the margin](model.md#the-endogenous-margin).",
    {{"epsilon", &MarginSettings::epsilon, takes::number(not_negative), "", 0.05,
      "Scales the margin"},
     {"load_base", &MarginSettings::load_base, takes::number(not_negative), "power",
      KeyDefault::told("the loads' mean peak"), "Scales the loads' part of it"},
     {"stress_lipschitz", &MarginSettings::stress_lipschitz, takes::number(not_negative), "h",
      KeyDefault::told("proved or sampled"),
      "The most shed that a unit of a plant's power can save at one step"},
     {"lipschitz_time_limit", &MarginSettings::lipschitz_seconds, takes::number(limit_or_inf), "s",
      10, "For sampling and proving that"}}};

class Endogenous : public Method {
 public:
  explicit Endogenous(const MarginSettings& settings, std::vector<StressSlope> stress_slopes = {})
      : settings_(settings), stress_slopes_(std::move(stress_slopes)) {}

  [[nodiscard]] MethodTraits traits() const override {
    return {.name = "endogenous",
            .guarantee = Guarantee::lower_bound,
            .plans_for_mean = true,
            .no_export =
                "the endogenous margin depends on the plan's own prices, so it has no extensive "
                "form to export"};
  }
  [[nodiscard]] std::unique_ptr<Planner> pose(Dispatcher& dispatcher,
                                              Problem problem) const override {
    return std::make_unique<MarginPlanner>(dispatcher, std::move(problem), settings_,
                                           stress_slopes_);
  }
  [[nodiscard]] std::string in_words(const std::string& days,
                                     const Outcome& /*outcome*/) const override {
    return fmt::format("endogenous, on {}, with {}", days, terms());
  }
  [[nodiscard]] MethodPointer prepared(const Study& study,
                                       const std::function<bool()>& stop) const override {
    if (study.stress.empty() || !stress_slopes_.empty()) return shared_from_this();
    return std::make_shared<Endogenous>(settings_, find_stress_slopes(study, settings_, stop));
  }

  [[nodiscard]] std::vector<Variant> variants(const Study& study) const override {
    const bool builds =
        std::ranges::any_of(study.renewables, [](auto& r) { return r.build.has_value(); });
    return {{"endogenous", shared_from_this(), builds ? "" : "no renewable may be built"}};
  }
  [[nodiscard]] std::string terms() const override {
    return fmt::format("epsilon {:g}", settings_.epsilon);
  }

 private:
  MarginSettings settings_;
  std::vector<StressSlope> stress_slopes_;  ///< Of each renewable candidate, once prepared.
};

MethodPointer read_endogenous(MethodReading& reading) {
  return std::make_shared<Endogenous>(reading.section.read(endogenous_keys));
}

}  // namespace

MethodType endogenous_method() { return {"endogenous", {&endogenous_keys}, read_endogenous}; }

}  // namespace firmgrid
