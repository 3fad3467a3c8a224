#include "case/build_keys.hpp"

#include "case/annuity.hpp"

namespace firmgrid {

const KeysOf<Build> build_keys{
    "Build tables",
    "The terms on which a size may grow. A size is a power, or for storage also an energy.",
    {{"capex", &Build::capex, takes::number(not_negative), "money/size", 0, "Paid once"},
     {"lifetime", takes::number(positive), "years", KeyDefault::told("required with `capex`"),
      "Over which `capex` is spread"},
     {"fixed_om", &Build::upkeep, takes::number(not_negative), "money/size", 0, "Paid every year"},
     {"annual_cost", takes::number(not_negative), "money/size", {}, "In place of those three"},
     {"min", &Build::min, takes::number(not_negative), "size", 0, "The least new build"},
     {"max", &Build::max, takes::number(limit_or_inf), "size", infinity, "The most new build"},
     {"unit", &Build::unit, takes::number(positive), "size", KeyDefault::told("any size"),
      "Only whole multiples are built. With `max` equal to `unit`, the choice is yes or no."}}};

Build read_build(const Section& terms, std::optional<double> discount_rate) {
  Build build = terms.read(build_keys);
  build.origin = terms.origin();
  const auto lifetime = terms.get<double>("lifetime");
  if (terms.has("annual_cost")) {
    build.upkeep = terms.get<double>("annual_cost");
    if (terms.has("capex") || terms.has("lifetime") || terms.has("fixed_om")) {
      fail(terms.origin("annual_cost"),
           "{} stands for capex, lifetime and fixed_om together; give it or them",
           terms.path("annual_cost"));
    }
  }
  build.annual_cost = build.upkeep;
  if (build.capex > 0) {
    terms.require("lifetime", "capex is spread over it");
    if (!discount_rate) {
      fail(terms.origin("capex"), "{} needs economics.discount_rate", terms.path("capex"));
    }
    build.annual_cost += build.capex * annuity(*discount_rate, lifetime);
    build.lifetime = lifetime;
  }
  if (build.min > build.max) {
    fail(terms.origin("min"), "{} ({:g}) is above max ({:g})", terms.path("min"), build.min,
         build.max);
  }
  return build;
}

}  // namespace firmgrid
