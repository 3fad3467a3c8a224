// Files in, as bytes or as UTF-8 text.
#pragma once

#include <filesystem>
#include <string>

#include "base/input_limits.hpp"
#include "base/origin.hpp"

namespace firmgrid {

/// `asked_at` is where the file was named, which is where a missing file is reported.
std::string read_bytes(const std::filesystem::path& file, const Origin& asked_at,
                       std::size_t most_bytes = most_file_bytes);

/// As UTF-8 with "\n" line ends and no byte-order mark, from any usual encoding.
/// A code page can only be guessed, which is named in `warnings`.
std::string decode_text(std::string bytes, const Origin& file, Warnings* warnings = nullptr);

/// A case, a script or a JSON document.
std::string read_text(const std::filesystem::path& file, const Origin& asked_at,
                      std::size_t most_bytes = most_document_bytes);

}  // namespace firmgrid
