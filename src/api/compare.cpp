#include "api/compare.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "api/admission.hpp"
#include "api/cross_validation.hpp"
#include "api/runs.hpp"

namespace firmgrid {
namespace {

/// Seconds for one plan, unless the case sets its own limit.
constexpr double comparison_time_limit = 60;
/// Rules for more days than this are slow, so they are made for representatives.
constexpr int most_rule_days = 10;
constexpr double default_confidence = 0.05;

const std::vector<std::string>& contender_names() {
  static const std::vector<std::string> names{"deterministic", "stochastic", "cvar",
                                              "robust",        "box",        "wasserstein",
                                              "moment",        "endogenous", "bayesian"};
  return names;
}

/// Why the method has no meaning for this case; empty if it has.
std::string objection(const Study& study, std::string_view name) {
  const bool deviates = std::ranges::any_of(study.history.series,
                                            [](const Series& s) { return s.up > 0 || s.down > 0; });
  const bool yearly_quota =
      !study.limits.each_day && std::ranges::any_of(quota_names, [&](LimitName quota) {
        return study.limits[quota].is_set();
      });
  if (yearly_quota && name != "deterministic" && name != "stochastic" && name != "endogenous")
    return "a yearly limit needs limits.each_day for this method";
  if (name == "cvar" && study.method.cvar_weight == 0) return "the case sets no method.cvar_weight";
  if ((name == "box" || name == "moment") && !deviates) return "no series has up or down";
  if (name == "endogenous" &&
      std::ranges::none_of(study.renewables, [](auto& r) { return r.build.has_value(); }))
    return "no renewable may be built";
  if (name == "bayesian" && study.method.name != Method::bayesian)
    return "it takes part only if it is the case's own method";
  return "";
}

Study variant(const Study& base, std::string_view name) {
  Study study = base;
  MethodSettings& method = study.method;
  const std::string_view proper = name == "cvar" ? "stochastic" : name == "box" ? "robust" : name;
  method.name = static_cast<Method>(std::ranges::find(method_names, proper) - method_names.begin());
  method.set = name == "box" ? RobustSet::box : RobustSet::days;
  method.bayesian.journal = method.bayesian.resume = std::nullopt;  // They are of one set of days.
  if (name != "cvar") method.cvar_weight = 0;
  if (!method.radius && !method.confidence) method.confidence = default_confidence;
  if (name == "moment" && !study.reduction && count(study.train) > most_rule_days)
    study.reduction = {most_rule_days};
  if (std::isinf(study.solver.time_limit_seconds) && !method.needs_tuning())
    study.solver.time_limit_seconds = comparison_time_limit;
  return study;
}

std::string terms_of(const Outcome& outcome, std::string_view name) {
  const Study& study = *outcome.study;
  const MethodSettings& method = study.method;
  std::vector<std::string> terms;
  if (name == "cvar")
    terms.push_back(fmt::format("weight {:g} on the worst {:g}%", method.cvar_weight,
                                100 * (1 - method.cvar_alpha)));
  if ((name == "box" || name == "moment") && std::isfinite(method.budget))
    terms.push_back(fmt::format("budget {:g}", method.budget));
  if (name == "wasserstein")
    terms.push_back(method.radius ? fmt::format("radius {:.4g}", *method.radius)
                                  : fmt::format("confidence {:g}", method.confidence.value_or(0)));
  if (name == "endogenous") terms.push_back(fmt::format("epsilon {:g}", method.epsilon));
  if (!outcome.tuning.empty()) terms.emplace_back("auto");
  if (study.reduction)
    terms.push_back(fmt::format("{} representative days", study.reduction->days));
  return fmt::format("{}", fmt::join(terms, ", "));
}

Contender contend(const Study& study, const std::string& name, const RunOptions& options) {
  const bool tested = !study.test.empty();
  Contender contender{name};
  Outcome& outcome = contender.outcome =
      run_plan(std::make_shared<Study>(study), options,
               {nullptr, tested ? Depth::tested : Depth::priced, false});
  contender.terms = terms_of(outcome, name);
  contender.promised = outcome.total_cost();
  contender.days = unseen_days(outcome);
  if (!tested) {
    Validation validation = cross_validate(study, options);
    contender.promised = validation.promised;
    contender.days = std::move(validation.days);
    if (validation.status != Status::optimal) outcome.status = validation.status;
  }
  outcome.drop_dispatch();
  return contender;
}

}  // namespace

ComparisonTable run_comparison(const std::shared_ptr<const Study>& study,
                               const std::vector<std::string>& methods, const RunOptions& options) {
  for (const std::string& name : methods) {
    if (std::ranges::count(contender_names(), name) == 0)
      fail_unknown({"--methods"}, "method", name, contender_names());
  }
  if (study->test.empty() && count(study->train) < 2) {
    fail({study->file},
         "a comparison needs unseen days: name some in days.test, or give at least two training "
         "days");
  }
  if (methods.empty() || std::ranges::count(methods, "bayesian") > 0) announce_program(*study);
  ComparisonTable table{study, study->test.empty() ? folds_of(*study) : 0};
  table.warnings = study->warnings;
  // Here each key has its method.
  for (const std::string& text : study->method.ignored) std::erase(table.warnings, text);
  for (const std::string& name : contender_names()) {
    if (!methods.empty() && std::ranges::count(methods, name) == 0) continue;
    std::string why_not = objection(*study, name);
    if (!table.contenders.empty() && options.interrupted && options.interrupted()) {
      why_not = "interrupted";
      table.status = Status::interrupted;
    }
    try {
      if (why_not.empty())
        table.contenders.push_back(contend(variant(*study, name), name, options));
    } catch (const InfeasibleError&) {
      why_not = "it has no feasible plan; `firmgrid plan` with this method says why";
    } catch (const InputError& error) {
      why_not = error.what();
    }
    if (!why_not.empty()) table.left_out.emplace_back(name, why_not);
  }
  if (table.contenders.empty())
    throw InfeasibleError(fmt::format("no method has a plan; {}: {}", table.left_out[0].first,
                                      table.left_out[0].second));
  for (const Contender& contender : table.contenders) {
    for (const std::string& text : contender.outcome.warnings) {
      if (std::ranges::count(study->warnings, text) == 0)
        table.warnings.push_back(fmt::format("{}: {}", contender.name, text));
    }
    if (contender.outcome.status == Status::interrupted) table.status = Status::interrupted;
  }
  estimate_all(table);
  return table;
}

}  // namespace firmgrid
