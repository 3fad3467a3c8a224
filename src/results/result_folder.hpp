// A folder of results holds the files of one run, beside whatever is the user's own.
#pragma once

#include <functional>
#include <string>

#include "base/file_scope.hpp"

namespace firmgrid {

/// An evaluation writes a plan's files.
enum class ResultKind { plan, sweep, frontier, comparison };

/// Made only when it is written, so that the files are never all in memory.
struct ResultFile {
  std::string name;
  std::function<std::string()> content;
};

struct ResultFiles {
  ResultKind kind = ResultKind::plan;
  std::vector<ResultFile> files;  ///< The JSON last: whoever waits for it finds the rest in place.
};

/// Refuses a folder in which such results would cost a file that the scope keeps, or a user's own.
void check_result_folder(const std::filesystem::path& folder, ResultKind kind,
                         const FileScope& scope);

/// In place of any earlier run's results.
void write_result_folder(const std::filesystem::path& folder, const ResultFiles& results,
                         const FileScope& scope);

}  // namespace firmgrid
