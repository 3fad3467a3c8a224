#include "api/preparation.hpp"

#include <algorithm>

#include "api/failures.hpp"
#include "history/generated_days.hpp"
#include "solve/extensive.hpp"

namespace firmgrid {
namespace {

Warnings check_solvable(const std::shared_ptr<const Study>& study) {
  const Scale scale = choose_scale(*study);
  try {
    Dispatcher dispatcher(study, scale);
    const std::unique_ptr<Planner> planner =
        pose(dispatcher, scenarios_of(study->history, study->train));
    planner->pose_limits();
    return planner->warnings();
  } catch (const Unbounded&) {
    fail_unbounded(*study, write_day(*study, scale));
  } catch (const std::domain_error&) {
    const auto negative = std::ranges::min_element(study->network.lines, {}, &Line::x);
    fail(negative->origin, "the impedances around a loop cancel, so its flows are undetermined");
  }
}

}  // namespace

std::shared_ptr<const Study> checked(Study study) {
  auto shared = std::make_shared<Study>(std::move(study));
  for (std::string& warning : check_solvable(shared))
    shared->warnings.push_back(std::move(warning));
  return shared;
}

std::shared_ptr<const Study> prepared(const std::shared_ptr<const Study>& study,
                                      const std::function<bool()>& interrupted) {
  MethodPointer method =
      study->method->prepared(*study, [&] { return interrupted && interrupted(); });
  // Cross-validation generates days for each fold from its own.
  const bool lacks_days = study->days_to_generate > 0 && !method->dial().is_auto;
  if (method == study->method.chosen && !lacks_days) return study;
  auto complete = std::make_shared<Study>(*study);
  complete->method.chosen = std::move(method);
  if (lacks_days) generate_days(*complete);
  return complete;
}

}  // namespace firmgrid
