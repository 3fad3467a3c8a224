// What is settled before a run starts: the files that it must keep, and the program that it runs.
#pragma once

#include "case/study.hpp"

namespace firmgrid {

/// Of a run that writes no journal.
FileScope scope_of(const Study& study);

/// Refuses a journal or checkpoint that would cost a file, and what the confinement forbids.
FileScope admit_plan(const Study& study, const std::filesystem::path& checkpoint);

FileScope admit_evaluation(const Study& study, const std::filesystem::path& plan_file);

/// Names the study's program on standard error, or refuses it if the study is confined. A case may
/// come from anyone, so the library does this for every caller.
void announce_program(const Study& study);

}  // namespace firmgrid
