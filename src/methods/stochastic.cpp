// The mean over the days, blended with that of the costliest (CVaR).
#include <fmt/format.h>

#include "methods/method_type.hpp"

namespace firmgrid {
namespace {

struct Cvar {
  double weight = 0;
  double alpha = 0;
};

const KeysOf<Cvar> stochastic_keys{"`stochastic`",
                                   "",
                                   {{"cvar_weight", &Cvar::weight, takes::number(any_share), "", 0,
                                     "The weight of the costliest days, against that of the mean"},
                                    {"cvar_alpha", &Cvar::alpha, takes::number(share_below_one), "",
                                     KeyDefault::told("required with `cvar_weight`"),
                                     "0.95 weighs the costliest 5% of the days"}}};

class Stochastic : public Method {
 public:
  explicit Stochastic(const Cvar& cvar) : cvar_(cvar) {}

  [[nodiscard]] MethodTraits traits() const override {
    return {.name = "stochastic", .plans_for_mean = cvar_.weight == 0};
  }
  [[nodiscard]] std::unique_ptr<Planner> pose(Dispatcher& dispatcher,
                                              Problem problem) const override {
    problem.risk = {cvar_.weight, 1 - cvar_.alpha};
    return std::make_unique<Planner>(dispatcher, std::move(problem));
  }
  [[nodiscard]] std::string in_words(const std::string& days,
                                     const Outcome& /*outcome*/) const override {
    return "stochastic, on " + days + (cvar_.weight == 0 ? "" : ", with " + terms());
  }

  [[nodiscard]] std::vector<Variant> variants(const Study& /*study*/) const override {
    if (cvar_.weight == 0)
      return {{"stochastic", shared_from_this()},
              {"cvar", nullptr, "the case sets no method.cvar_weight"}};
    return {{"stochastic", std::make_shared<Stochastic>(Cvar{0, cvar_.alpha})},
            {"cvar", shared_from_this()}};
  }
  [[nodiscard]] std::string terms() const override {
    if (cvar_.weight == 0) return "";
    return fmt::format("weight {:g} on the worst {:g}%", cvar_.weight, 100 * (1 - cvar_.alpha));
  }

 private:
  Cvar cvar_;
};

MethodPointer read_stochastic(MethodReading& reading) {
  const Section& section = reading.section;
  const Cvar cvar = section.read(stochastic_keys);
  if (reading.chosen && cvar.weight > 0 && !section.has("cvar_alpha")) {
    fail(section.origin("cvar_weight"),
         "method.cvar_weight needs method.cvar_alpha, such as 0.95 for the worst 5% of days");
  }
  if (section.has("cvar_alpha") && !section.has("cvar_weight"))
    reading.doubts = {located(section.origin("cvar_alpha"),
                              "method.cvar_alpha is ignored without method.cvar_weight")};
  return std::make_shared<Stochastic>(cvar);
}

}  // namespace

MethodType stochastic_method() { return {"stochastic", {&stochastic_keys}, read_stochastic}; }

}  // namespace firmgrid
