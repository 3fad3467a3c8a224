#include "api/checkpointing.hpp"

#include "case/fingerprint.hpp"
#include "io/checkpoint_file.hpp"

namespace firmgrid {
namespace {

/// The case's keys, and all that its files gave.
std::string fingerprint_of_case(const Study& study) {
  Fingerprint print;
  print.add_text(study.keys_fingerprint);
  for (const Series& series : study.history.series) {
    for (const double value : series.values) print.add(value);
  }
  for (const Bus& bus : study.network.buses) print.add(bus.v_min, bus.v_max);
  for (const Line& line : study.network.lines)
    print.add(line.from, line.to, line.r, line.x, line.tap, line.shift_radians, line.rating);
  for (const Load& load : study.loads) print.add(load.bus, load.power, load.reactive_power);
  for (const Generator& unit : study.generators) {
    print.add(unit.bus, unit.capacity, unit.min_output, unit.min_reactive, unit.max_reactive,
              unit.marginal_cost.constant, unit.quadratic_cost, unit.fixed_cost);
    for (const CurvePoint& point : unit.cost_curve) print.add(point.power, point.cost_per_hour);
  }
  for (const Renewable& plant : study.renewables) {
    print.add(plant.bus, plant.capacity, plant.profile);
    for (const Facet& facet : plant.wake ? plant.wake->facets : std::vector<Facet>())
      print.add(facet.capacity, facet.resource, facet.constant);
  }
  print.add(study.network.slack);
  return print.text();
}

}  // namespace

Checkpointing::Checkpointing(const Study& study, const RunOptions& options) {
  const std::filesystem::path& file = options.checkpoint;
  if (file.empty() && options.resume)
    throw InputError("to resume, name the checkpoint or the folder of its results");
  if (file.empty()) return;
  std::error_code ignored;
  const bool exists = std::filesystem::exists(file, ignored);
  if (exists && !options.resume && !is_checkpoint(file))
    fail({file.string()}, "a checkpoint would replace this file, which is not one");
  if (!exists && options.resume)
    warnings_.push_back(
        located({file.string()}, "there is no checkpoint, so the plan started afresh"));
  SavedRun saved =
      exists && options.resume ? read_checkpoint(file, fingerprint_of_case(study)) : SavedRun();
  // Most runs end before they save, so the fingerprint waits until then.
  checkpoint_.emplace(
      std::move(saved), study.solver.checkpoint_seconds,
      [this, &study, &file, print = std::string()](const SavedRun& run) mutable {
        if (print.empty()) print = fingerprint_of_case(study);
        try {
          write_checkpoint(file, print, run);
        } catch (const std::system_error& error) {
          if (!std::exchange(failed_, true))
            warnings_.push_back(fmt::format("a checkpoint was not saved: {}", error.what()));
        }
      });
}

Checkpoint* Checkpointing::for_searches_of(const Study& study, const Scale& scale) {
  if (!checkpoint_) return nullptr;
  Fingerprint context;
  context.add(scale.power, scale.money, study.method.budget, study.method.radius.value_or(none),
              study.network.loss_allowance);
  for (const Bus& bus : study.network.buses) context.add(bus.low_margin, bus.high_margin);
  for (const Line& line : study.network.lines) context.add(line.rating_margin);
  checkpoint_->set_context(context.text());
  return &*checkpoint_;
}

void Checkpointing::report(Warnings& warnings) const {
  warnings.insert(warnings.end(), warnings_.begin(), warnings_.end());
}

}  // namespace firmgrid
