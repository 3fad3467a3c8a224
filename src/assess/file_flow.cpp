#include "assess/file_flow.hpp"

#include <memory>
#include <numbers>

#include "grid/topology.hpp"
#include "input/networks/network_file.hpp"

namespace firmgrid {
namespace {

class FileFlowSolver {
 public:
  FileFlowSolver(const NetworkFile& file, FileFlow& result)
      : file_(file),
        result_(result),
        references_(result.network.references()),
        injections_(references_.size()) {
    for (const Bus& bus : result.network.buses) held_.push_back(bus.v_set);
    held_[file.slack] = file.slack_voltage;
    for (const Load& load : file.loads) {
      injections_[load.bus] -= Complex(load.power, load.reactive_power);
      result.load += load.power;
    }
    for (const Setpoint& unit : file.setpoints)
      injections_[unit.bus] += Complex(unit.active, unit.reactive);
  }

  void solve() {
    do {
      auto next = std::make_unique<AcFlow>(result_.network, held_);
      if (flow_) next->continue_from(*flow_);
      if (!next->solve(injections_)) refuse();
      flow_ = std::move(next);
      result_.iterations += flow_->iterations();
    } while (release_limited_buses());
    read_solution();
  }

 private:
  [[noreturn]] void refuse() const {
    throw InfeasibleError(located(
        {result_.file},
        flow_ ? "the power flow does not converge within the generators' reactive limits"
              : "the power flow does not converge; the network may not carry this load, or its "
                "units may be wrong"));
  }

  /// A bus whose generators pass their reactive limits stays at those, and lets its voltage go. As
  /// in pandapower, it never holds it again.
  bool release_limited_buses() {
    bool any = false;
    for (const auto& [bus, range] : file_.reactive_limits) {
      if (references_[bus] || held_[bus] == 0) continue;
      const double given = (flow_->injection(bus) - injections_[bus]).imag();
      if (given >= range.least && given <= range.most) continue;
      injections_[bus] += Complex(0, given > range.most ? range.most : range.least);
      held_[bus] = 0;
      any = true;
    }
    return any;
  }

  void read_solution() {
    std::vector<Complex> scheduled(held_.size());
    for (const Setpoint& unit : file_.setpoints) {
      if (unit.balances) scheduled[unit.bus] += Complex(unit.active, unit.reactive);
    }
    for (int bus = 0; bus < count(held_); ++bus) {
      result_.magnitudes.push_back(flow_->magnitude(bus));
      result_.degrees.push_back(file_.slack_degrees + flow_->radians(bus) * 180 / std::numbers::pi);
      if (!references_[bus]) continue;
      const Complex supply = flow_->injection(bus) - injections_[bus] + scheduled[bus];
      result_.references.push_back({bus, supply});
      result_.slack_supply += supply;
    }
    for (int line = 0; line < count(result_.network.lines); ++line) {
      if (!result_.network.lines[line].is_tie)
        result_.loss += result_.flows.emplace_back(flow_->flow(line)).loss();
    }
    for (const auto& [bus, conductance] : file_.idle_conductances)
      result_.loss += conductance * std::pow(flow_->magnitude(bus), 2);
  }

  const NetworkFile& file_;
  FileFlow& result_;
  std::vector<bool> references_;
  std::vector<Complex> injections_;
  std::vector<double> held_;
  std::unique_ptr<AcFlow> flow_;
};

}  // namespace

FileFlow solve_file_flow(const std::filesystem::path& file) {
  FileFlow result{file.string()};
  NetworkFile read = read_network_file(
      file, {result.file}, {.use_generators = false, .for_power_flow = true}, result.warnings);
  if (read.slack == none) fail({result.file}, "no bus is of type 3, so there is no slack bus");
  const Network& network = result.network = {Physics::linear_ac, std::move(read.buses),
                                             std::move(read.lines), read.slack};
  name_lines(result.network);
  check_topology(network);
  FileFlowSolver(read, result).solve();
  std::erase_if(result.network.lines, [](const Line& line) { return line.is_tie; });
  return result;
}

}  // namespace firmgrid
