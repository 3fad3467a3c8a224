#include <algorithm>
#include <cmath>

#include "operation/assets/asset_type.hpp"

namespace firmgrid {
namespace {

const KeysOf<GridConnection> grid_keys{
    "`[[grid]]`",
    "Connections to a grid above.",
    {{"buy_price", &GridConnection::buy_price, takes::price(), "money/energy", 0, "Of imports"},
     {"sell_price", &GridConnection::sell_price, takes::price(), "money/energy",
      KeyDefault::told("no export"), "Above `buy_price`, it needs a limit"},
     {"import_limit", &GridConnection::import_limit, takes::number(limit_or_inf), "power", infinity,
      "The most that is bought"},
     {"export_limit", &GridConnection::export_limit, takes::number(limit_or_inf), "power", infinity,
      "The most that is sold"},
     {"emission_rate", &GridConnection::emission_rate, takes::number(not_negative), "mass/energy",
      0, "Of what is bought"}}};

double price_at(const Price& price, const History& history, int step) {
  return price.series == none ? price.constant : history.series[price.series].values[step];
}

/// Whether power can pass between two buses without meeting a rating or a voltage limit.
bool unhindered(const Network& network, int from, int to) {
  if (from == to || network.physics == Physics::copperplate) return true;
  return network.physics == Physics::dc && std::ranges::all_of(network.lines, [](const Line& l) {
           return std::isinf(l.rating) && !l.limits_angle();
         });
}

void check_trade(Study& study, const GridConnection& buyer, const GridConnection& seller) {
  if (buyer.import_limit == 0 || seller.export_limit == 0) return;
  const History& history = study.history;
  const bool unlimited = std::isinf(buyer.import_limit) && std::isinf(seller.export_limit);
  for (const DaySet* days : {&study.train, &study.test}) {
    for (const int day : *days) {
      for (int step = 0; step < history.steps; ++step) {
        const double buy = price_at(buyer.buy_price, history, day * history.steps + step);
        const double sell = price_at(seller.sell_price, history, day * history.steps + step);
        if (sell <= buy) continue;
        const bool varies = buyer.buy_price.series != none || seller.sell_price.series != none;
        const std::string trade = fmt::format(
            "sells at {:g} what {} buys at {:g}{}", sell,
            &buyer == &seller ? "it" : fmt::format("\"{}\"", buyer.name), buy,
            varies ? fmt::format(" (first on day {}, step {})", day + 1, step + 1) : "");
        if (unlimited) {
          fail(seller.origin,
               "\"{}\" {}, without limit, so its profit has no end; lower sell_price, or set "
               "import_limit or export_limit",
               seller.name, trade);
        }
        warn_of(seller, trade + ", so the dispatch will buy and sell at once", study);
        return;
      }
    }
  }
}

class GridType final : public AssetTypeOf<GridConnection> {
 public:
  GridType() : AssetTypeOf(AssetKind::grid, "grid connections", grid_keys, &Study::grids) {}

  void write(const GridConnection& grid, DayWriter& day) const override {
    day.add(
        {.role = Role::buy, .active = 1, .emission_rate = grid.emission_rate, .nonrenewable = true},
        [&](int step) {
          return Variable{0, day.power(grid.import_limit), day.price(grid.buy_price, step)};
        });
    if (grid.export_limit > 0) {
      day.add({.role = Role::sell, .active = -1}, [&](int step) {
        return Variable{0, day.power(grid.export_limit), -day.price(grid.sell_price, step)};
      });
    }
    day.add_reactive([](int /*step*/) { return Variable{-infinity, infinity}; });
  }

  [[nodiscard]] AssetOutline outline(const GridConnection& grid) const override {
    return {.existing = grid.import_limit, .is_source = true, .emission_rate = grid.emission_rate};
  }

  void finish(const Section& table, Study& /*study*/, GridConnection& grid) const override {
    if (!table.has("sell_price")) grid.export_limit = 0;
  }

  void check(const GridConnection& buyer, Study& study) const override {
    for (const GridConnection& seller : study.grids) {
      if (unhindered(study.network, buyer.bus, seller.bus)) check_trade(study, buyer, seller);
    }
  }

  void survey(const GridConnection& grid, ScaleSurvey& scale) const override {
    scale.add_size(grid.export_limit, std::nullopt);
    scale.supply_prices.push_back(scale.size_of(grid.buy_price));
    scale.supply_prices.push_back(scale.size_of(grid.sell_price));
    scale.add_earning(grid.buy_price, -1);
    if (grid.export_limit > 0) scale.add_earning(grid.sell_price, 1);
  }

  void lower(GridConnection& grid, Ceiling& ceiling) const override {
    ceiling.lower(grid.buy_price);
    ceiling.lower(grid.sell_price, -1);
  }
};

}  // namespace

const AssetType& grid_type() {
  static const GridType type;
  return type;
}

}  // namespace firmgrid
