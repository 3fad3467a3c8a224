// Text files in, and the small pieces that every reader needs.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "case/origin.hpp"

namespace firmgrid {

/// The file as UTF-8 with "\n" line ends and no byte-order mark. UTF-16 is recognised by its mark.
/// `asked_at` is where the file was named, which is where a missing file is reported.
std::string read_text(const std::filesystem::path& file, const Origin& asked_at);

std::string_view trim(std::string_view text);
std::string lowercase(std::string_view text);
std::vector<std::string_view> split(std::string_view text, char separator);

/// The finite number that is the whole of `text`.
std::optional<double> parse_number(std::string_view text);

}  // namespace firmgrid
