#pragma once

#include <span>
#include <string_view>

namespace firmgrid {

struct ExampleFile {
  std::string_view name;  ///< Its path within examples/.
  std::string_view content;
};

std::span<const ExampleFile> example_files();

}  // namespace firmgrid
