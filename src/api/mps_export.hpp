#pragma once

#include "case/study.hpp"

namespace firmgrid {

/// Refuses a file that the scope keeps, or that is a checkpoint.
void check_mps_file(const std::filesystem::path& file, const FileScope& scope);

void export_extensive_form(Study study, const std::filesystem::path& file);

}  // namespace firmgrid
