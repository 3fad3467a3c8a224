#include "api/mps_export.hpp"

#include <cmath>

#include "api/admission.hpp"
#include "files/atomic_files.hpp"
#include "files/file_guard.hpp"
#include "history/generated_days.hpp"
#include "planning/planning_model.hpp"
#include "results/checkpoint_file.hpp"
#include "solve/extensive.hpp"

namespace firmgrid {
namespace {

void check_exportable(const Study& study, const Planner& planner) {
  const MethodChoice& method = study.method;
  if (planner.deviates())
    fail(method.origin, "only a method whose days do not deviate has an extensive form to export");
  if (const std::string_view why = method->traits().no_export; !why.empty())
    fail(method.origin, "{}", why);
  if (method->dial().is_auto)
    fail(method.origin, "a dial set to \"auto\" has no extensive form to export");
}

}  // namespace

void check_mps_file(const std::filesystem::path& file, const FileScope& scope) {
  check_writable(scope, file, "the MPS file");
  if (is_checkpoint(without_detour(file)))
    fail({file.string()}, "the MPS file would replace this checkpoint; write elsewhere");
}

void export_extensive_form(Study study, const std::filesystem::path& file) {
  const FileScope scope = scope_of(study);
  check_mps_file(file, scope);
  if (study.days_to_generate > 0) generate_days(study);
  const Scale own_units{.link_penalty = LinkPenalty::forbidding};
  study.solver.threads = 1;
  PlanningModel planning(std::make_shared<Study>(std::move(study)), own_units);
  check_exportable(*planning.study, *planning.planner);
  const Planner& planner = *planning.planner;
  // n even tangents miss a parabola by at most 1 / (2 n)^2 of its height.
  const int tangents =
      static_cast<int>(std::ceil(1 / std::sqrt(std::max(planning.study->solver.gap, 1e-6))));
  const double money = money_a_year(*planning.study, own_units);
  lp::Program form = named_extensive_form(planner.problem(), money, tangents);
  form.offset += money * planner.offset();
  lp::Solver solver(lp::Workload::one_large);
  solver.load(form);
  AtomicFiles files(scope);
  files.write_through(file, ".mps", "ENDATA\n",
                      [&](const std::filesystem::path& draft) { solver.write(draft); });
  files.commit();
}

}  // namespace firmgrid
