// What the methods whose days deviate have in common.
#pragma once

#include "methods/method_type.hpp"

namespace firmgrid {

extern const KeyTable budget_keys;
extern const KeyTable proof_keys;

/// A method whose series deviate within a box, and whose dial is the budget of those deviations.
class BoxMethod : public Method {
 public:
  explicit BoxMethod(const Section& section);

  [[nodiscard]] Dial dial() const override { return {"budget", budget_, tunes_}; }
  /// From nothing up to every series at once.
  [[nodiscard]] std::vector<double> dial_values(const Study& study) const override;
  [[nodiscard]] std::string terms() const override;

 protected:
  /// To a comparison, if the box is only a point.
  [[nodiscard]] static std::string objection(const Study& study);
  /// ", with budget 2", or nothing.
  [[nodiscard]] std::string budget_in_words() const;
  void set_budget(double budget);
  [[nodiscard]] double budget() const { return budget_; }

 private:
  bool tunes_;
  double budget_;
};

}  // namespace firmgrid
