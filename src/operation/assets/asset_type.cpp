#include "operation/assets/asset_type.hpp"

#include <array>

namespace firmgrid {
namespace {

const KeyTable placement_keys{
    "Every asset",
    "The [model](model.md) gives the rules of each kind.",
    {{"name", takes::text(), "", KeyDefault::told("its kind"),
      "By which results and `--set` call it"},
     {"bus", takes::bus() | takes::list(takes::bus(), 1), "", KeyDefault::told("the slack"),
      "A list, or `\"all\"` for every bus but the slack, makes one asset at each, named "
      "`name@bus`"}}};

}  // namespace

AssetType::AssetType(AssetKind kind, std::string_view label, const KeyTable& own_keys)
    : kind(kind), label(label), keys{.parts = {&placement_keys, &own_keys}} {}

std::span<const AssetType* const> asset_types() {
#define FIRMGRID_TYPE(kind) &kind##_type(),
  static const std::array types{FIRMGRID_ASSET_KINDS(FIRMGRID_TYPE)};
#undef FIRMGRID_TYPE
  return types;
}

const char* name_of(AssetKind kind) {
#define FIRMGRID_NAME(kind) #kind,
  constexpr std::array names{FIRMGRID_ASSET_KINDS(FIRMGRID_NAME) "line"};
#undef FIRMGRID_NAME
  return names.at(static_cast<std::size_t>(kind));
}

std::vector<AssetOutline> outlines_of(const Study& study) {
  std::vector<AssetOutline> outlines;
  for (const AssetType* type : asset_types()) {
    for (const Asset* asset : type->assets(study)) outlines.push_back(type->outline_of(*asset));
  }
  return outlines;
}

void warn_of(const Asset& asset, std::string_view text, Study& study) {
  study.warnings.push_back(located(asset.origin, fmt::format("\"{}\" {}", asset.name, text)));
}

}  // namespace firmgrid
