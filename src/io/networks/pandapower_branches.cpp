#include "io/networks/pandapower_branches.hpp"

#include <complex>
#include <numbers>

namespace firmgrid::pandapower {
namespace {

constexpr double radians_a_degree = std::numbers::pi / 180;

double circuits_of(const Element& element) {
  return element.number("parallel") ? element.positive("parallel") : 1;
}

struct Windings {
  double high_kv = 0;
  double low_kv = 0;
  double shift_radians = 0;
};

/// `tap` is "tap" or "tap2".
void apply_tap(const Element& trafo, const std::string& tap, Windings& windings,
               Warnings& warnings) {
  const double steps =
      trafo.number(tap + "_pos").value_or(0) - trafo.number(tap + "_neutral").value_or(0);
  const std::string side = trafo.text(tap + "_side");
  if (steps == 0 || !trafo.number(tap + "_pos") || (side != "hv" && side != "lv")) return;
  const std::string type = trafo.has_column(tap + "_changer_type")
                               ? trafo.text(tap + "_changer_type")
                           : trafo.number(tap + "_phase_shifter") == 1 ? "Ideal"
                                                                       : "Ratio";
  const double direction = side == "hv" ? 1 : -1;
  const double rise = steps * trafo.number(tap + "_step_percent").value_or(0) / 100;
  const double angle = trafo.number(tap + "_step_degree").value_or(0) * radians_a_degree;
  if (trafo.number(tap + "_dependency_table") == 1)
    warnings.push_back(
        located(trafo.origin, "its table of taps is not modelled; the steps are taken as even"));
  if (type == "Ideal") {
    windings.shift_radians +=
        direction * (angle != 0 ? steps * angle : 2 * std::asin(std::clamp(rise / 2, -1.0, 1.0)));
  } else if (type.empty()) {
    warnings.push_back(located(
        trafo.origin, "its tap has no tap_changer_type so, as in pandapower, it has no effect"));
  } else {
    const std::complex ratio(1 + rise * std::cos(angle), rise * std::sin(angle));
    (side == "hv" ? windings.high_kv : windings.low_kv) *= std::abs(ratio);
    windings.shift_radians += direction * std::arg(ratio);
  }
}

}  // namespace

Line line_model(const Element& line, double kv, double hertz) {
  const double km = line["length_km"];
  const double circuits = circuits_of(line);
  const double base_ohms = kv * kv;
  if (km < 0 || line["r_ohm_per_km"] < 0)
    fail(line.origin, "its length or its resistance is negative");
  Line model{.r = line["r_ohm_per_km"] * km / circuits / base_ohms,
             .x = line["x_ohm_per_km"] * km / circuits / base_ohms,
             .origin = line.origin};
  model.charging = 2 * std::numbers::pi * hertz * line.number("c_nf_per_km").value_or(0) * 1e-9 *
                   km * circuits * base_ohms;
  model.leakage = line.number("g_us_per_km").value_or(0) * 1e-6 * km * circuits * base_ohms;
  // Its converters write 99999 kA for a line without a rating.
  if (const double ka = line.number("max_i_ka").value_or(0); ka > 0 && ka < 9999)
    model.rating = std::numbers::sqrt3 * kv * ka * line.number("df").value_or(1) * circuits;
  return model;
}

Line transformer_model(const Element& trafo, double high_kv, double low_kv, Warnings& warnings) {
  Windings windings{trafo.positive("vn_hv_kv"), trafo.positive("vn_lv_kv"),
                    trafo.number("shift_degree").value_or(0) * radians_a_degree};
  for (const char* tap : {"tap", "tap2"}) apply_tap(trafo, tap, windings, warnings);
  if (windings.high_kv < 1e-9 || windings.low_kv < 1e-9)
    fail(trafo.origin, "its tap leaves no voltage");
  for (const char* column : {"leakage_resistance_ratio_hv", "leakage_reactance_ratio_hv"}) {
    if (trafo.number(column).value_or(0.5) != 0.5)
      warnings.push_back(
          located(trafo.origin, fmt::format("{} is not modelled; it is taken as 0.5", column)));
  }
  const double circuits = circuits_of(trafo);
  const double mva = trafo.positive("sn_mva") * circuits;
  const double referred = std::pow(windings.low_kv / low_kv, 2);
  const double impedance = trafo["vk_percent"] / 100 / mva * referred;
  const double resistance = trafo["vkr_percent"] / 100 / mva * referred;
  if (std::abs(resistance) > std::abs(impedance))
    fail(trafo.origin, "vkr_percent is above vk_percent");
  const std::complex series(
      resistance,
      std::copysign(std::sqrt(impedance * impedance - resistance * resistance), impedance));
  const double iron = trafo.number("pfe_kw").value_or(0) / 1000 * circuits;
  const double idle = trafo.number("i0_percent").value_or(0) / 100 * mva;
  const std::complex core =
      std::complex(iron, -std::sqrt(std::max(0.0, idle * idle - iron * iron))) / referred;
  // The core sits between two halves of the series impedance. This is the same T as a pi.
  const std::complex spread = 1.0 + series * core / 4.0;
  Line model{.r = (series * spread).real(),
             .x = (series * spread).imag(),
             .tap = windings.high_kv / windings.low_kv / (high_kv / low_kv),
             .shift_radians = windings.shift_radians,
             .rating = mva * trafo.number("df").value_or(1),
             .origin = trafo.origin};
  model.charging = (core / spread).imag();
  model.leakage = (core / spread).real();
  return model;
}

}  // namespace firmgrid::pandapower
