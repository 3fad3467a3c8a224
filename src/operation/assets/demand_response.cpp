#include <algorithm>
#include <map>

#include "operation/assets/asset_type.hpp"

namespace firmgrid {
namespace {

struct DemandResponse : Asset {
  double capacity = 0;
  int profile = none;
  Price price;
};

const KeysOf<DemandResponse> response_keys{
    "`[[demand_response]]`",
    "Demand that may be cut at a price, up to what is served at the bus.",
    {{"capacity", &DemandResponse::capacity, takes::number(not_negative), "power",
      KeyDefault::required("how much demand may be cut"),
      "The most that may be cut is this times the profile"},
     {"profile", &DemandResponse::profile, takes::profile(), "", KeyDefault::told("constant"),
      "Its shape in time"},
     {"price", &DemandResponse::price, takes::price(), "money/energy", 0, "Of what is cut"}}};

class DemandResponseType final : public AssetTypeOf<DemandResponse> {
 public:
  DemandResponseType()
      : AssetTypeOf(AssetKind::demand_response, "demand response", response_keys) {}

  void write(const DemandResponse& response, DayWriter& day) const override {
    day.add({.role = Role::response, .active = 1}, [&](int step) {
      return Variable{0, day.power(response.capacity) * day.series(response.profile, step),
                      day.price(response.price, step)};
    });
  }

  /// At each bus, or in all on a copperplate: cuts + shed <= demand, which is the most shed.
  void write_joint_rules(const Study& study, DayProgram& program) const override {
    const auto place_of = [&](const Quantity& quantity) {
      return study.network.physics == Physics::copperplate ? 0 : program.owners[quantity.owner].bus;
    };
    std::map<int, std::vector<int>> reductions;  // By place: its cuts, then its sheds.
    for (const Role role : {Role::response, Role::shed}) {
      for (int q = 0; q < count(program.quantities); ++q) {
        const Quantity& quantity = program.quantities[q];
        if (quantity.role == role &&
            (role == Role::response || reductions.contains(place_of(quantity))))
          reductions[place_of(quantity)].push_back(q);
      }
    }
    for (const auto& [place, quantities] : reductions) {
      for (int step = 0; step < program.steps; ++step) {
        Constraint row{.owner = program.quantities[quantities[0]].owner,
                       .rule = "demand within reach",
                       .step = step,
                       .lower = -infinity,
                       .seldom_binds = true,
                       .links_steps = false};
        for (const int q : quantities) {
          row.entries.push_back({q * program.steps + step, 1});
          if (program.quantities[q].role == Role::shed)
            row.upper = std::move(row.upper) + program.variables[q * program.steps + step].upper;
        }
        // What a flexible load takes from its own buffer is not there to be cut.
        for (const Store& store : program.stores) {
          if (!store.is_demand || place_of(program.quantities[store.level.index]) != place)
            continue;
          row.entries.insert(row.entries.end(), {{program.variable(store.discharge, step), 1},
                                                 {program.variable(store.charge, step), -1}});
        }
        program.add(std::move(row));
      }
    }
  }

  [[nodiscard]] AssetOutline outline(const DemandResponse& response) const override {
    return {.existing = response.capacity, .profile = response.profile};
  }

  void check(const DemandResponse& response, Study& study) const override {
    const auto within_reach = [&](const Load& load) {
      return load.power > 0 &&
             (load.bus == response.bus || study.network.physics == Physics::copperplate);
    };
    if (std::ranges::none_of(study.loads, within_reach))
      warn_of(response, "has no load at its bus, so it has nothing to cut", study);
  }

  void survey(const DemandResponse& response, ScaleSurvey& scale) const override {
    scale.supply_prices.push_back(scale.size_of(response.price));
  }

  void lower(DemandResponse& response, Ceiling& ceiling) const override {
    ceiling.lower(response.price);
  }
};

}  // namespace

const AssetType& demand_response_type() {
  static const DemandResponseType type;
  return type;
}

}  // namespace firmgrid
