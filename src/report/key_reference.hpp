#pragma once

#include <string>

#include "case/keys.hpp"

namespace firmgrid {

/// The manual's page on the keys of a case, in Markdown.
std::string key_reference(const KeyTable& keys);

}  // namespace firmgrid
