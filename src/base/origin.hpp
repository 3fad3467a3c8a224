#pragma once

#include <fmt/core.h>

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "firmgrid/errors.hpp"

namespace firmgrid {

/// Where the user wrote something: a file and a line, or a `--set` argument (line 0).
struct Origin {
  std::string file;
  int line = 0;
};

using Warnings = std::vector<std::string>;

/// "file:line: text", the form that editors can jump to.
std::string located(const Origin& origin, std::string_view text);

template <class... Args>
[[noreturn]] void fail(const Origin& origin, fmt::format_string<Args...> text, Args&&... args) {
  throw InputError(located(origin, fmt::format(text, std::forward<Args>(args)...)));
}

/// Refuses `name`, pointing at the nearest of the `known` names of its `kind`.
[[noreturn]] void fail_unknown(const Origin& origin, std::string_view kind, std::string_view name,
                               const std::vector<std::string>& known, std::string_view place = "");

}  // namespace firmgrid
