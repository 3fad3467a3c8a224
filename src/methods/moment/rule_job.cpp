#include "methods/moment/rule_job.hpp"

namespace firmgrid {

void RuleJob::operator()(Task& task, DaySolver& solver, const Stop& stop) const {
  task.answer = {.interrupted = true};
  if (stop()) return;
  const RuleModel model(tables, solver.day().program);
  if (wanted == Wanted::rules && model.switches > 0) {
    task.answer = solve_rules(model, task.day, task.parameters, keeps_basis,
                              {.memory = memory, .whole_switches = true}, gap, stop, task.work);
  } else if (wanted == Wanted::cut && memory < full_memory) {
    // Any centre gives a cut, and that of the last rules is tight at their own sizes.
    std::vector<double> centre = task.latest.centre;
    centre.resize(model.deviations(task.day.day).size());
    task.answer = solve_rules(model, task.day, task.parameters, keeps_basis, {memory, &centre}, 0,
                              stop, task.work);
  } else {
    if (task.latest_at != task.parameters || task.memory != memory || task.latest.interrupted)
      task.latest =
          solve_rules(model, task.day, task.parameters, keeps_basis, {memory}, 0, stop, task.work);
    task.latest_at = task.parameters;
    task.memory = memory;
    task.answer = task.latest;
  }
}

}  // namespace firmgrid
