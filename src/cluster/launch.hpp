// Running the command as one of several ranks.
#pragma once

#include <functional>
#include <string>

namespace firmgrid {

/// Runs `command` on rank 0, which the other ranks serve, if an MPI launcher started this process
/// and gave all ranks the same `command_line`. Else it just runs `command`. Returns the exit
/// status.
int run_on_ranks(const std::string& command_line, const std::function<int()>& command);

}  // namespace firmgrid
