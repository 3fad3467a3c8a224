#include "input/networks/pandapower_branches.hpp"

#include <complex>
#include <numbers>

namespace firmgrid::pandapower {
namespace {

constexpr double radians_a_degree = std::numbers::pi / 180;

double circuits_of(const Element& element) {
  return element.number("parallel") ? element.positive("parallel") : 1;
}

/// Of its rating, what a plan may use.
double usable_share(const Element& branch) {
  const double percent = branch.number("max_loading_percent").value_or(0);
  if (percent < 0) fail(branch.origin, "max_loading_percent is negative");
  return percent > 0 ? percent / 100 : 1;
}

double derating_of(const Element& branch) {
  return branch.number("df") ? branch.positive("df") : 1;
}

struct Windings {
  double high_kv = 0;
  double low_kv = 0;
  double shift_radians = 0;

  void turn(const std::string& side, double ratio, double radians) {
    (side == "hv" ? high_kv : low_kv) *= ratio;
    shift_radians += side == "hv" ? radians : -radians;
  }
};

/// A tap of even steps. `tap` is "tap" or "tap2".
void apply_tap(const Element& trafo, const std::string& tap, Windings& windings,
               Omissions& omissions) {
  const auto position = trafo.number(tap + "_pos");
  const auto neutral = trafo.number(tap + "_neutral");
  if (!position || *position == neutral.value_or(0)) return;
  const std::string side = trafo.text(tap + "_side");
  const std::string type = trafo.has_column(tap + "_changer_type")
                               ? trafo.text(tap + "_changer_type")
                           : trafo.is_set(tap + "_phase_shifter") ? "Ideal"
                                                                  : "Ratio";
  const auto lacks = [&](const std::string& what) {
    omissions.add({trafo.file()},
                  fmt::format("as in pandapower, a tap without {} has no effect", what),
                  trafo.name());
  };
  if (!neutral) return lacks(tap + "_neutral");
  if (side != "hv" && side != "lv") return lacks(tap + "_side");
  const double steps = *position - *neutral;
  const double rise = steps * trafo.number(tap + "_step_percent").value_or(0) / 100;
  const double angle = trafo.number(tap + "_step_degree").value_or(0) * radians_a_degree;
  if (type == "Ideal") {
    windings.turn(side, 1,
                  angle != 0 ? steps * angle : 2 * std::asin(std::clamp(rise / 2, -1.0, 1.0)));
  } else if (type == "Ratio" || type == "Symmetrical") {
    const std::complex ratio(1 + rise * std::cos(angle), rise * std::sin(angle));
    windings.turn(side, std::abs(ratio), std::arg(ratio));
  } else {
    lacks(type == "Tabular" ? "the tap_dependency_table that its type Tabular needs"
                            : "a known " + tap + "_changer_type");
  }
}

/// `tabled` is the row for its tap's position, if it has a table.
Windings windings_of(const Element& trafo, const Element* tabled, const SavedOptions& saved,
                     Omissions& omissions) {
  Windings windings{trafo.positive("vn_hv_kv"), trafo.positive("vn_lv_kv")};
  if (saved.calculate_voltage_angles)
    windings.shift_radians = trafo.number("shift_degree").value_or(0) * radians_a_degree;
  if (tabled == nullptr) {
    apply_tap(trafo, "tap", windings, omissions);
  } else if (const std::string side = trafo.text("tap_side"); side == "hv" || side == "lv") {
    windings.turn(side, tabled->positive("voltage_ratio"),
                  tabled->number("angle_deg").value_or(0) * radians_a_degree);
  }
  apply_tap(trafo, "tap2", windings, omissions);
  if (windings.high_kv < 1e-9 || windings.low_kv < 1e-9)
    fail(trafo.origin, "its tap leaves no voltage");
  return windings;
}

}  // namespace

Line BranchModels::line(const Element& line, double kv) const {
  const double km = line["length_km"];
  const double circuits = circuits_of(line);
  const double base_ohms = kv * kv;
  if (km < 0) fail(line.origin, "its length is negative");
  Line model{.r = line["r_ohm_per_km"] * km / circuits / base_ohms,
             .x = line["x_ohm_per_km"] * km / circuits / base_ohms,
             .origin = line.origin};
  if (saved.consider_line_temperature) {
    const double per_kelvin = line.has_column("alpha") ? line.number("alpha").value_or(0) : 4e-3;
    model.r *= 1 + per_kelvin * (line["temperature_degree_celsius"] - 20);
  }
  model.charging = 2 * std::numbers::pi * tables.hertz * line.number("c_nf_per_km").value_or(0) *
                   1e-9 * km * circuits * base_ohms;
  model.leakage = line.number("g_us_per_km").value_or(0) * 1e-6 * km * circuits * base_ohms;
  // Its converters write 99999 kA for a line without a rating.
  if (const double ka = line.number("max_i_ka").value_or(0); ka > 0 && ka < 9999)
    model.rating = std::numbers::sqrt3 * kv * ka * derating_of(line) * circuits;
  if (!for_power_flow) model.rating *= usable_share(line);
  return model;
}

Line BranchModels::transformer(const Element& trafo, double high_kv, double low_kv) const {
  const Element* tabled =
      trafo.is_set("tap_dependency_table") ? &tables.characteristic(trafo, "tap_pos") : nullptr;
  const Windings windings = windings_of(trafo, tabled, saved, omissions);
  const auto omit = [&](const std::string& cause) {
    omissions.add({trafo.file()}, cause, trafo.name());
  };
  for (const char* column : {"tap_dependent_impedance", "tap2_dependency_table"}) {
    if (trafo.is_set(column)) omit(fmt::format("{} is not modelled", column));
  }
  for (const char* column : {"leakage_resistance_ratio_hv", "leakage_reactance_ratio_hv"}) {
    if (trafo.number(column).value_or(0.5) != 0.5 && !saved.pi_transformers)
      omit(fmt::format("{} is not modelled; it is taken as 0.5", column));
  }
  const Element& rated = tabled != nullptr ? *tabled : trafo;
  const double circuits = circuits_of(trafo);
  const double mva = trafo.positive("sn_mva") * circuits;
  const double referred = std::pow(windings.low_kv / low_kv, 2);
  const double impedance = rated["vk_percent"] / 100 / mva * referred;
  const double resistance = rated["vkr_percent"] / 100 / mva * referred;
  if (std::abs(resistance) > std::abs(impedance))
    fail(rated.origin, "vkr_percent is above vk_percent");
  const std::complex series(
      resistance,
      std::copysign(std::sqrt(impedance * impedance - resistance * resistance), impedance));
  const double iron = trafo.number("pfe_kw").value_or(0) / 1000 * circuits;
  const double idle = trafo.number("i0_percent").value_or(0) / 100 * mva;
  const std::complex core =
      std::complex(iron, -std::sqrt(std::max(0.0, idle * idle - iron * iron))) / referred;
  // The core sits between two halves of the series impedance. This is the same T as a pi.
  const std::complex spread = 1.0 + (saved.pi_transformers ? 0.0 : series * core / 4.0);
  Line model{.r = (series * spread).real(),
             .x = (series * spread).imag(),
             .tap = windings.high_kv / windings.low_kv / (high_kv / low_kv),
             .shift_radians = windings.shift_radians,
             .rating = mva * derating_of(trafo) * (for_power_flow ? 1 : usable_share(trafo)),
             .origin = trafo.origin};
  model.charging = (core / spread).imag();
  model.leakage = (core / spread).real();
  return model;
}

}  // namespace firmgrid::pandapower
