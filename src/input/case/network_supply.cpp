// What a network file leaves open until the case's own assets are known.
#include <algorithm>
#include <cmath>

#include "input/case/sections.hpp"
#include "input/networks/omissions.hpp"

namespace firmgrid {
namespace {

/// A reference bus with a supply of its own exchanges power with the others only through the lines.
/// One without is taken to hang on the same grid above as the slack bus.
void separate_references(Study& study) {
  Network& network = study.network;
  if (network.physics == Physics::copperplate) return;
  const auto is_supplied = [&](int bus) {
    return network.buses[bus].has_own_source ||
           std::ranges::count(study.grids, bus, &GridConnection::bus) > 0;
  };
  bool slack_is_fed = is_supplied(network.slack);
  for (Line& tie : network.lines) {
    if (!tie.is_tie) continue;
    if (is_supplied(tie.to) && std::exchange(slack_is_fed, true)) {
      tie.rating = 0;
      continue;
    }
    const auto [fed, feeding] =
        is_supplied(tie.to) ? std::pair(tie.from, tie.to) : std::pair(tie.to, tie.from);
    study.warnings.push_back(located(
        tie.origin, fmt::format("reference bus {} has no supply of its own, so it shares that of "
                                "bus {}, without limit; a [[grid]] at each keeps them apart",
                                network.buses[fed].name, network.buses[feeding].name)));
  }
}

/// The peak demand, and the existing generators' ranges.
double known_power(const Study& study) {
  std::vector<double> peaks;
  peaks.reserve(study.history.series.size());
  for (const Series& series : study.history.series)
    peaks.push_back(std::ranges::max(series.values));
  double power = 0;
  const auto add = [&](double amount) { power += std::isfinite(amount) ? std::abs(amount) : 0; };
  for (const Load& load : study.loads)
    add(load.power * (load.profile == none ? 1 : peaks[load.profile]));
  for (const Renewable& plant : study.renewables) add(plant.capacity);
  for (const Generator& generator : study.generators) {
    add(generator.capacity);
    add(std::min(generator.min_output, 0.0));
  }
  return power > 0 ? power : 1;
}

/// A generator's cost is drawn as chords over its range, which must therefore be finite.
void bound_generators(Study& study) {
  const double bound = 10 * known_power(study);
  Omissions omissions;
  for (Generator& generator : study.generators) {
    const auto close = [&](double& limit, std::string_view which) {
      if (std::isfinite(limit)) return;
      limit = std::copysign(bound, limit);
      omissions.add(generator.origin,
                    fmt::format("the file gives no {}, so it is taken as {:g} {}, ten times all "
                                "the demand and capacity",
                                which, limit, study.power_unit),
                    generator.name);
    };
    close(generator.capacity, "greatest power (Pmax, max_p_mw)");
    close(generator.min_output, "least power (Pmin, min_p_mw)");
  }
  omissions.report(study.warnings);
}

}  // namespace

void settle_network_supply(Study& study) {
  separate_references(study);
  bound_generators(study);
}

}  // namespace firmgrid
