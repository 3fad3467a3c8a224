#pragma once

#include <nlohmann/json_fwd.hpp>

#include <filesystem>

#include "operation/day_program.hpp"

namespace firmgrid {

/// The `plan` of a JSON file, as the program's sizes. What it leaves out is not built, except that
/// one size of a storage with `hours` gives the other.
Sizes read_plan(const std::filesystem::path& file, const Study& study, const DayProgram& program,
                Warnings& warnings);

/// The other way: sizes as a `plan`, in the case's units.
nlohmann::ordered_json plan_json(const DayProgram& program, const Sizes& sizes);

}  // namespace firmgrid
