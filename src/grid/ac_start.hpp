// Where Newton's method starts. The power flow has many solutions, and it finds the nearest.
#pragma once

#include <complex>
#include <optional>
#include <span>
#include <vector>

#include "case/network.hpp"

namespace firmgrid {

using Complex = std::complex<double>;

/// By bus. Angles count from the slack bus.
struct Voltages {
  std::vector<double> magnitudes;
  std::vector<double> radians;
};

/// By line, 1 / (r + j x). A line without impedance gets a little, and a tie no admittance.
std::vector<Complex> series_admittances(const Network& network);

/// In each start, the reference buses and those with a positive `held` voltage are exact.
class AcStarts {
 public:
  /// Keeps references.
  AcStarts(const Network& network, const std::vector<double>& held);

  /// The network file's own voltages. Absent if it has none, or if its angles are all alike.
  [[nodiscard]] const std::optional<Voltages>& stated() const { return stated_; }
  /// Flat magnitudes, and the angles that the phase shifts alone give.
  [[nodiscard]] const Voltages& unloaded() const { return unloaded_; }
  /// Magnitudes that follow the taps between the held buses, and the angles of a DC power flow.
  [[nodiscard]] Voltages loaded(std::span<const Complex> injections) const;

 private:
  void follow_shifts();
  void read_stated();
  [[nodiscard]] std::vector<double> loop_shifts() const;
  void relax(std::vector<double>& potentials, const std::vector<bool>& fixed,
             const std::vector<double>& strains, std::vector<double> sources) const;

  const Network& network_;
  const std::vector<double>& held_;
  std::vector<bool> references_;
  Voltages unloaded_;
  std::optional<Voltages> stated_;
};

}  // namespace firmgrid
