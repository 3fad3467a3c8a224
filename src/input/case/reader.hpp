#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "case/keys.hpp"
#include "case/study.hpp"

namespace firmgrid {

/// The keys at the top of a case, and through them all the others. It refers to `methods`.
KeyTable case_keys(const MethodSection& methods);

/// Reads and validates a case and the files that it names. Each override is `KEY=VALUE`.
Study read_case(const MethodSection& methods, const std::filesystem::path& file,
                const std::vector<std::string>& overrides = {});

/// As if `file` held `text`, and the series and network files that it names held their
/// `attachments`.
Study read_case_text(const MethodSection& methods, std::string_view text,
                     const std::filesystem::path& file, const std::vector<std::string>& overrides,
                     const std::map<std::string, std::string>& attachments = {});

}  // namespace firmgrid
