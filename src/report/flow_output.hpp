// What `firmgrid powerflow` shows.
#pragma once

#include "assess/file_flow.hpp"

namespace firmgrid {

std::string flow_text(const FileFlow& flow);
std::string flow_json(const FileFlow& flow);

}  // namespace firmgrid
