#pragma once

#include <functional>

#include "operation/day_program.hpp"

namespace firmgrid {

/// What an asset needs to write its part of the day. It takes the case's units and scales them.
class DayWriter {
 public:
  DayWriter(const Study& case_study, const Scale& scale);
  /// Goes on with a day that is written.
  DayWriter(const Study& case_study, DayProgram written)
      : study(case_study), program(std::move(written)), owner_(count(program.owners) - 1) {}

  /// Everything written from here on belongs to this asset.
  void begin(const Asset& asset, AssetKind kind);
  void resume(int owner) { owner_ = owner; }

  [[nodiscard]] double power(double amount) const { return amount / program.scale.power; }
  /// The cost of a rate "an hour", over one step.
  [[nodiscard]] double hourly(double cost) const {
    return cost * program.step_hours / program.scale.money;
  }
  /// The cost of one unit of power over one step.
  [[nodiscard]] Affine price(const Price& price, int step) const;
  /// 1 without a series.
  [[nodiscard]] Affine series(int index, int step) const;

  /// Without `build`, it is no size, and nothing is built of it.
  SizeId add_size(double existing, const std::optional<Build>& build,
                  Dimension dimension = Dimension::power);
  [[nodiscard]] Affine built(SizeId size) const;
  void tie(SizeId power, SizeId energy, double hours);

  LinkId add_link(Link link);
  /// The link's value on this day: for a state, that at its start.
  Affine value(LinkId link) { return parameter({Parameter::Source::link, link.index}); }
  /// And in the day, month or year that follows; the first follows the last.
  Affine next_value(LinkId link) { return parameter({Parameter::Source::next_link, link.index}); }
  void require(Requirement requirement) { program.requirements.push_back(std::move(requirement)); }

  QuantityId add(Quantity quantity, const std::function<Variable(int step)>& variable_at);
  /// Declares the store, and writes its balance at every step.
  void add(const Store& store);
  /// Reactive power, if the physics has any and the bounds leave any room.
  QuantityId add_reactive(const std::function<Variable(int step)>& variable_at);
  void add(Constraint constraint);
  void add_fixed(FixedCost cost);

  const Study& study;
  DayProgram program;

 private:
  [[nodiscard]] int position_of(const Parameter& parameter) const;
  Affine parameter(const Parameter& wanted);

  int owner_ = none;
};

// Once all the assets are written.
void write_quotas(const Study& study, DayProgram& program);
/// The quota as a limit on one day.
Constraint on_each_day(const Quota& quota, int steps);

}  // namespace firmgrid
