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

/// Of every method, or those that are `named`.
std::vector<Variant> variants_of(const Study& study, const std::vector<std::string>& named) {
  std::vector<Variant> variants;
  std::vector<std::string> names;
  for (const MethodPointer& method : study.method.all) {
    for (Variant& variant : method->variants(study)) {
      names.push_back(variant.name);
      if (named.empty() || std::ranges::count(named, variant.name) > 0)
        variants.push_back(std::move(variant));
    }
  }
  for (const std::string& name : named) {
    if (std::ranges::count(names, name) == 0) fail_unknown({"--methods"}, "method", name, names);
  }
  return variants;
}

Study study_for(Study study, const Variant& variant) {
  study.method.chosen = variant.method;
  if (variant.most_days > 0 && !study.reduction && count(study.train) > variant.most_days)
    study.reduction = {variant.most_days};
  if (std::isinf(study.solver.time_limit_seconds) && !study.method->dial().is_auto)
    study.solver.time_limit_seconds = comparison_time_limit;
  return study;
}

std::string terms_of(const Outcome& outcome) {
  const Study& study = *outcome.study;
  std::vector<std::string> terms;
  if (std::string own = study.method->terms(); !own.empty()) terms.push_back(std::move(own));
  if (!outcome.record.tuning.empty()) terms.emplace_back("auto");
  if (study.reduction)
    terms.push_back(fmt::format("{} representative days", study.reduction->days));
  return fmt::format("{}", fmt::join(terms, ", "));
}

Contender contend(const Study& study, const std::string& name, const RunOptions& options) {
  const bool tested = !study.test.empty();
  Contender contender{name};
  Outcome& outcome = contender.outcome =
      run_plan(std::make_shared<Study>(study), options,
               {nullptr, tested ? Depth::tested : Depth::evaluated, false});
  contender.terms = terms_of(outcome);
  contender.promised = outcome.cost.total();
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
  const std::vector<Variant> variants = variants_of(*study, methods);
  if (study->test.empty() && count(study->train) < 2) {
    fail({study->file},
         "a comparison needs unseen days: name some in days.test, or give at least two training "
         "days");
  }
  if (methods.empty() || std::ranges::count(methods, study->method->traits().name) > 0)
    announce_program(*study);
  ComparisonTable table{study, study->test.empty() ? folds_of(*study) : 0};
  table.warnings = study->warnings;
  // Here each key has its method.
  for (const std::string& text : study->method.ignored) std::erase(table.warnings, text);
  for (const Variant& variant : variants) {
    std::string why_not = variant.objection;
    if (!table.contenders.empty() && options.interrupted && options.interrupted()) {
      why_not = "interrupted";
      table.status = Status::interrupted;
    }
    try {
      if (why_not.empty())
        table.contenders.push_back(contend(study_for(*study, variant), variant.name, options));
    } catch (const InfeasibleError&) {
      why_not = "it has no feasible plan; `firmgrid plan` with this method says why";
    } catch (const InputError& error) {
      why_not = error.what();
    }
    if (!why_not.empty()) table.left_out.emplace_back(variant.name, why_not);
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
