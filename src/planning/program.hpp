// The program that a case names in `method.command`.
#pragma once

#include "case/study.hpp"

namespace firmgrid {

/// Its words, whichever method is chosen. Empty if a caller's own function stands in for it.
std::vector<std::string> named_program(const Study& study);

/// Whether planning it, by its own method, starts that program.
bool runs_program(const Study& study);

/// Refuses a confined study that would.
void check_program_allowed(const Study& study);

/// On one line, with quotes and escapes wherever a word could be misread.
std::string command_text(const Study& study);

}  // namespace firmgrid
