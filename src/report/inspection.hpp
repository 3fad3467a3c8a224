// What was understood of a file.
#pragma once

#include "base/origin.hpp"
#include "firmgrid/firmgrid.hpp"

namespace firmgrid {

struct FileAccount {
  std::string json;
  std::string text;
  Warnings warnings;
};

FileAccount inspect_series(const std::filesystem::path& file, const InspectOptions& options);
FileAccount inspect_network(const std::filesystem::path& file);

}  // namespace firmgrid
