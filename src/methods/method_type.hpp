// What a plug-in hands to the registry: its name, its keys, and how to make a `Method` of them.
#pragma once

#include "case/keys.hpp"
#include "case/study.hpp"
#include "planning/planner.hpp"

namespace firmgrid {

/// `[method]`, as one method reads it. Every method does, so that all its keys are validated.
struct MethodReading {
  const Section& section;
  bool chosen = false;
  std::vector<std::string_view> keys_used;  ///< All its own, unless it drops some.
  std::string_view dropped_with;            ///< The setting that dropped them.
  Warnings doubts;                          ///< Given unless some key is ignored altogether.
};

struct MethodType {
  std::string_view name;
  std::vector<const KeyTable*> keys;  ///< Methods may share a table.
  MethodPointer (*read)(MethodReading& reading);
};

/// In the order of `compare`.
std::vector<MethodType> method_types();

}  // namespace firmgrid
