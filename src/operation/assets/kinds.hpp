// The registry of assets. Its order is that in which they are read and, but for the loads, written,
// which results and checkpoints depend on: a new kind goes last.
#pragma once

/// Each is the name of its `[[table]]` in a case. Its file in this folder defines `NAME_type()`.
// clang-format off
#define FIRMGRID_ASSET_KINDS(KIND) \
  KIND(load) \
  KIND(generator) \
  KIND(renewable) \
  KIND(storage) \
  KIND(grid) \
  KIND(demand_response) \
  /* A new kind goes above this line. */
// clang-format on

namespace firmgrid {

#define FIRMGRID_ENUMERATOR(kind) kind,
enum class AssetKind { FIRMGRID_ASSET_KINDS(FIRMGRID_ENUMERATOR) line };
#undef FIRMGRID_ENUMERATOR

const char* name_of(AssetKind kind);

}  // namespace firmgrid
