#include "case/consistency.hpp"

#include <algorithm>
#include <cmath>

namespace firmgrid {
namespace {

void warn(Study& study, const Asset& asset, std::string_view text) {
  study.warnings.push_back(located(asset.origin, fmt::format("\"{}\" {}", asset.name, text)));
}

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
        warn(study, seller, trade + ", so the dispatch will buy and sell at once");
        return;
      }
    }
  }
}

void warn_of_idle_assets(Study& study) {
  for (const Generator& generator : study.generators) {
    if (generator.capacity == 0 && !generator.build && generator.min_output == 0 &&
        generator.min_reactive == generator.max_reactive) {
      warn(study, generator, "has neither capacity nor a build table, so it cannot run");
    }
  }
  for (const Renewable& renewable : study.renewables) {
    if (renewable.capacity == 0 && !renewable.build) {
      warn(study, renewable, "has neither capacity nor a build table, so it cannot run");
    }
  }
  for (const DemandResponse& response : study.responses) {
    const auto within_reach = [&](const Load& load) {
      return load.power > 0 &&
             (load.bus == response.bus || study.network.physics == Physics::copperplate);
    };
    if (std::ranges::none_of(study.loads, within_reach))
      warn(study, response, "has no load at its bus, so it has nothing to cut");
  }
  for (const Storage& storage : study.storages) {
    if (storage.power == 0 && !storage.build_power) {
      warn(study, storage, "has neither power nor build.power, so it cannot run");
    } else if (storage.energy == 0 && !storage.build_energy) {
      warn(study, storage, "has neither energy nor build.energy, so it cannot store");
    }
  }
}

void warn_of_large_profiles(Study& study) {
  for (const Renewable& renewable : study.renewables) {
    const Series& profile = study.history.series[renewable.profile];
    const Price& curtailment = renewable.curtailment_cost;
    if (renewable.wake && (curtailment.constant != 0 || curtailment.series != none)) {
      warn(study, renewable,
           "pays its curtailment_cost on all of capacity times profile that it does not deliver, "
           "wake losses included");
    }
    // Cold, bright hours take panels a little past their rating.
    if (const double peak = std::ranges::max(profile.values); peak > 1.25 && !renewable.wake) {
      warn(study, renewable,
           fmt::format("would give {:g} times its capacity at the peak of series \"{}\"; a profile "
                       "is output per unit of capacity, so it may need scale or normalize",
                       peak, profile.name));
    }
  }
}

}  // namespace

void check_consistency(Study& study) {
  for (const GridConnection& buyer : study.grids) {
    for (const GridConnection& seller : study.grids) {
      if (unhindered(study.network, buyer.bus, seller.bus)) check_trade(study, buyer, seller);
    }
  }
  if (study.loads.empty()) study.warnings.push_back(located({study.file}, "the case has no load"));
  warn_of_idle_assets(study);
  warn_of_large_profiles(study);
}

}  // namespace firmgrid
