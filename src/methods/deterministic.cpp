// The cost of the mean day.
#include "methods/method_type.hpp"

namespace firmgrid {
namespace {

class Deterministic : public Method {
 public:
  [[nodiscard]] MethodTraits traits() const override {
    return {.name = "deterministic", .plans_for_mean = true, .merges_days = true};
  }
  [[nodiscard]] std::unique_ptr<Planner> pose(Dispatcher& dispatcher,
                                              Problem problem) const override {
    problem.days = {mean_of(problem.days)};
    return std::make_unique<Planner>(dispatcher, std::move(problem));
  }
  [[nodiscard]] std::string in_words(const std::string& days,
                                     const Outcome& /*outcome*/) const override {
    return "deterministic, on the mean of " + days;
  }
};

MethodPointer read_deterministic(MethodReading& /*reading*/) {
  return std::make_shared<Deterministic>();
}

}  // namespace

MethodType deterministic_method() { return {"deterministic", {}, read_deterministic}; }

}  // namespace firmgrid
