// The interface of a method. Its plug-ins are in `methods/`, and no other code knows their names.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "base/origin.hpp"

namespace firmgrid {

class Method;
class Planner;
struct Dispatcher;
struct Outcome;
struct Problem;
struct Study;

using MethodPointer = std::shared_ptr<const Method>;

/// What a method's search can prove, given time.
enum class Guarantee { optimum, lower_bound, nothing };

/// What a method takes, and what it promises.
struct MethodTraits {
  std::string_view name;
  Guarantee guarantee = Guarantee::optimum;
  /// A quota on the year can then have a dual. Otherwise each day gets an allowance.
  bool plans_for_mean = false;
  bool simulates = false;    ///< Whether it runs the days itself, rather than solving for them.
  bool deviates = false;     ///< Whether it also plans for days that deviate from those given.
  bool merges_days = false;  ///< Whether it plans on other days than those that it is given.
  /// Whether limits bound the worst day: stress shed always, and quotas unless the case says not.
  bool limits_worst_day = false;
  bool total_cost_only = false;  ///< Of the objectives.
  std::string_view no_export;    ///< Why it has no extensive form, if it never has one.
};

/// The key that sets how cautious a method is.
struct Dial {
  std::string_view key;
  std::optional<double> value;
  bool is_auto = false;  ///< Whether cross-validation is yet to choose it.
};

/// One row of a comparison.
struct Variant {
  std::string name;
  MethodPointer method;   ///< May be null if there is an objection.
  std::string objection;  ///< Why it has no meaning for the case.
  int most_days = 0;      ///< If positive, more training days are reduced to this many.
};

/// The program and the files that a method's keys name.
struct Externals {
  std::vector<std::string> command;
  Origin command_origin;
  bool runs_command = false;
  std::optional<std::filesystem::path> journal;  ///< Which it writes.
  std::optional<std::filesystem::path> resume;
};

/// A way to weigh the days, with the settings that a case gave it. It never changes.
class Method : public std::enable_shared_from_this<Method> {
 public:
  virtual ~Method() = default;

  [[nodiscard]] virtual MethodTraits traits() const = 0;
  /// `problem` minimises the mean over some days, without the limits on its cost.
  [[nodiscard]] virtual std::unique_ptr<Planner> pose(Dispatcher& dispatcher,
                                                      Problem problem) const = 0;
  /// "stochastic, on 730 training days", given those last words.
  [[nodiscard]] virtual std::string in_words(const std::string& days,
                                             const Outcome& outcome) const = 0;

  /// Refuses a case that lacks something which it needs.
  virtual void check(const Study& /*study*/) const {}
  /// With what it works out once for all the plans of a study.
  [[nodiscard]] virtual MethodPointer prepared(const Study& /*study*/,
                                               const std::function<bool()>& /*stop*/) const {
    return shared_from_this();
  }
  [[nodiscard]] virtual Externals externals() const { return {}; }

  [[nodiscard]] virtual Dial dial() const { return {}; }
  /// Those to try, from the least cautious.
  [[nodiscard]] virtual std::vector<double> dial_values(const Study& /*study*/) const { return {}; }
  /// A `rough` method only ranks the values, so it need prove nothing.
  [[nodiscard]] virtual MethodPointer with_dial(double /*value*/, bool /*rough*/) const {
    return shared_from_this();
  }

  [[nodiscard]] virtual std::vector<Variant> variants(const Study& /*study*/) const {
    return {{std::string(traits().name), shared_from_this()}};
  }
  /// Its settings in a comparison, such as "budget 2".
  [[nodiscard]] virtual std::string terms() const { return ""; }
};

/// What `[method]` holds.
struct MethodChoice {
  MethodPointer chosen;
  /// Every method as its keys stand, since those of others may stand beside the chosen one's.
  std::vector<MethodPointer> all;
  Origin origin;
  Warnings ignored;  ///< Of the keys that the case gives but the chosen method does not read.
  /// If given, runs in place of a method's program: from its input to its output.
  std::function<std::string(const std::string&)> program_function;

  const Method* operator->() const { return chosen.get(); }
};

}  // namespace firmgrid
