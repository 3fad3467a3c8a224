// A case that need not be in files. For the Python module; not a public interface.
#pragma once

#include <map>

#include "firmgrid/firmgrid.hpp"

namespace firmgrid {

struct CaseSource {
  std::filesystem::path file;
  std::optional<std::string> text;  ///< In place of the file's.
  std::vector<std::string> overrides;
  std::map<std::string, std::string> attachments;  ///< The contents of files that it names.
  /// In place of the simulator's program: from its input to its output. May throw.
  std::function<std::string(const std::string&)> simulator;

  [[nodiscard]] Case load() const;
};

}  // namespace firmgrid
