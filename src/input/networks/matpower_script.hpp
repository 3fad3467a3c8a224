#pragma once

#include <filesystem>

#include "input/networks/matlab_expression.hpp"

namespace firmgrid::matlab {

/// Runs the statements of a MATPOWER case, and returns the fields of its result ("bus", "baseMVA").
/// A field that was set in a way that we cannot follow is returned as `unknown`. A statement that
/// could change any field, such as a loop or a call, is refused at once.
Workspace run_matpower_script(const std::filesystem::path& file, const Origin& asked_at);

}  // namespace firmgrid::matlab
