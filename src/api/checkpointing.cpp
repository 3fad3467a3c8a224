#include "api/checkpointing.hpp"

#include "base/fingerprint.hpp"
#include "files/file_guard.hpp"
#include "operation/assets/asset_type.hpp"
#include "results/checkpoint_file.hpp"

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
  for (const Line& line : study.network.lines) {
    print.add(line.from, line.to, line.r, line.x, line.tap, line.shift_radians, line.rating);
    if (line.limits_angle()) print.add(line.min_radians, line.max_radians);
  }
  for (const AssetType* type : asset_types()) type->fingerprint_all(study, print);
  print.add(study.network.slack);
  return print.text();
}

/// As the chosen method has it, or else as the case gives it to another.
std::optional<double> dial_value(const MethodChoice& methods, std::string_view key) {
  if (methods->dial().key == key) return methods->dial().value;
  for (const MethodPointer& method : methods.all) {
    if (method->dial().key == key) return method->dial().value;
  }
  return std::nullopt;
}

/// The named file, and then such as "checkpoint-FINGERPRINT.bin".
std::array<std::filesystem::path, 2> checkpoint_places(const std::filesystem::path& named,
                                                       const std::string& fingerprint) {
  return {named, named.parent_path() / fmt::format("{}-{}{}", named.stem().string(), fingerprint,
                                                   named.extension().string())};
}

bool is_taken(const std::filesystem::path& file) {
  std::error_code ignored;
  return std::filesystem::exists(file, ignored);
}

std::optional<std::filesystem::path> find_checkpoint(const std::filesystem::path& named,
                                                     const std::string& fingerprint) {
  for (const std::filesystem::path& file : checkpoint_places(named, fingerprint)) {
    if (is_checkpoint_of(file, fingerprint)) return file;
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::filesystem::path> own_checkpoint(const Study& study,
                                                    const std::filesystem::path& named) {
  if (named.empty()) return std::nullopt;
  // Usually there is none, which is quicker to see than the fingerprint is to make.
  std::error_code ignored;
  for (const auto& entry :
       std::filesystem::directory_iterator(resolved(named.parent_path()), ignored)) {
    if (entry.path().filename().string().starts_with(named.stem().string()))
      return find_checkpoint(without_detour(named), fingerprint_of_case(study));
  }
  return std::nullopt;
}

Checkpointing::Checkpointing(const Study& study, const RunOptions& options)
    : study_(study), named_(without_detour(options.checkpoint)) {
  if (named_.empty() && options.resume)
    throw InputError("to resume, name the checkpoint or the folder of its results");
  if (named_.empty()) return;
  SavedRun saved;
  if (options.resume) {
    fingerprint_ = fingerprint_of_case(study);
    const std::filesystem::path file = find_checkpoint(named_, fingerprint_).value_or(named_);
    if (is_taken(file)) {
      saved = read_checkpoint(file, fingerprint_);
    } else {
      warn_once(located({file.string()}, "there is no checkpoint, so the plan started afresh"));
    }
  } else if (is_taken(named_) && !is_checkpoint(named_)) {
    fail({named_.string()}, "a checkpoint would replace this file, which is not one");
  }
  checkpoint_.emplace(std::move(saved), study.solver.checkpoint_seconds,
                      [this](const SavedRun& run) { save(run); });
}

/// The place is chosen each time, as another run may have saved there since.
void Checkpointing::save(const SavedRun& run) {
  if (fingerprint_.empty()) fingerprint_ = fingerprint_of_case(study_);
  const std::filesystem::path beside = checkpoint_places(named_, fingerprint_)[1];
  const std::optional<std::filesystem::path> own = find_checkpoint(named_, fingerprint_);
  const std::filesystem::path file = own.value_or(is_taken(named_) ? beside : named_);
  try {
    if (!own && is_taken(file))
      throw std::system_error(EEXIST, std::generic_category(), "cannot write " + file.string());
    write_checkpoint(file, fingerprint_, run, study_.files);
  } catch (const std::runtime_error& error) {
    warn_once(fmt::format("a checkpoint was not saved: {}", error.what()));
    return;
  }
  if (!own && file == beside) {
    warn_once(located({named_.string()},
                      fmt::format("this checkpoint is of another case, or of other settings or "
                                  "data, so it was left alone and this run saved to {}",
                                  beside.string())));
  }
}

void Checkpointing::warn_once(std::string text) {
  if (std::ranges::count(warnings_, text) == 0) warnings_.push_back(std::move(text));
}

Checkpoint* Checkpointing::for_searches_of(const Study& study, const Scale& scale) {
  if (!checkpoint_) return nullptr;
  Fingerprint context;
  context.add(scale.power, scale.money, dial_value(study.method, "budget").value_or(infinity),
              dial_value(study.method, "radius").value_or(none), study.network.loss_allowance);
  // Stored checkpoints hold those two dials under every method. Any other counts under its own.
  if (const Dial dial = study.method->dial();
      dial.value && dial.key != "budget" && dial.key != "radius")
    context.add(*dial.value);
  if (scale.link_penalty != LinkPenalty::low) context.add(static_cast<int>(scale.link_penalty));
  for (const Bus& bus : study.network.buses) context.add(bus.low_margin, bus.high_margin);
  for (const Line& line : study.network.lines) context.add(line.rating_margin);
  checkpoint_->set_context(context.text());
  return &*checkpoint_;
}

void Checkpointing::report(Warnings& warnings) const {
  warnings.insert(warnings.end(), warnings_.begin(), warnings_.end());
}

}  // namespace firmgrid
