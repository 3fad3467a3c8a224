#include "input/tables/archive.hpp"

#include <fmt/format.h>
#include <zip.h>

#include <vector>

#include "base/input_limits.hpp"
#include "base/origin.hpp"

namespace firmgrid {
namespace {

/// By the mark of each entry in the directory, as libzip loads all of them when it opens.
void check_member_count(std::string_view bytes, const std::string& file) {
  int members = 0;
  for (std::size_t at = 0; (at = bytes.find("PK\x01\x02", at)) != std::string_view::npos; ++at) {
    if (++members > most_archive_members)
      fail({file}, "this archive holds more than the limit of {} files", most_archive_members);
  }
}

}  // namespace

Archive::Archive(std::string bytes, std::string file)
    : bytes_(std::move(bytes)), file_(std::move(file)), zip_(nullptr, zip_discard) {
  check_member_count(bytes_, file_);
  zip_error_t error;
  zip_error_init(&error);
  zip_source_t* source = zip_source_buffer_create(bytes_.data(), bytes_.size(), 0, &error);
  if (source != nullptr) zip_.reset(zip_open_from_source(source, ZIP_RDONLY, &error));
  zip_error_fini(&error);
  if (zip_) return;
  zip_source_free(source);
  fail({file_}, "this workbook or zip archive is damaged, or was not downloaded to its end");
}

bool Archive::has(const std::string& member) const {
  return zip_name_locate(zip_.get(), member.c_str(), ZIP_FL_NOCASE) >= 0;
}

std::size_t Archive::size(const std::string& member) const {
  zip_stat_t facts;
  return zip_stat(zip_.get(), member.c_str(), ZIP_FL_NOCASE, &facts) == 0 ? facts.size : 0;
}

std::string Archive::only_file() const {
  std::vector<std::string> names;
  for (zip_int64_t i = 0; i < zip_get_num_entries(zip_.get(), 0) && names.size() < 5; ++i) {
    const char* stored = zip_get_name(zip_.get(), i, 0);
    const std::string name = stored == nullptr ? "/" : stored;
    if (!name.ends_with('/') && !name.starts_with("__MACOSX/")) names.push_back(name);
  }
  if (has("content.xml")) fail({file_}, "this is an OpenDocument file; save it as .xlsx or CSV");
  if (names.size() == 1) return names[0];
  fail({file_}, "this archive does not hold just one file ({}); unpack the one that you want",
       fmt::join(names, ", "));
}

void Archive::stream(const std::string& member,
                     const std::function<void(std::string_view)>& take) const {
  const std::size_t declared = size(member);
  if (declared > most_file_bytes)
    fail({file_}, "{} unpacks to more than the limit of {} MB", member, most_file_bytes >> 20);
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> entry(
      zip_fopen(zip_.get(), member.c_str(), ZIP_FL_NOCASE), zip_fclose);
  if (!entry) fail({file_}, "cannot unpack {}: {}", member, zip_strerror(zip_.get()));
  std::string piece(1 << 16, '\0');
  for (std::size_t total = 0;;) {
    const zip_int64_t length = zip_fread(entry.get(), piece.data(), piece.size());
    if (length == 0) return;
    if (length < 0 || (total += length) > declared)
      fail({file_}, "cannot unpack {}: the archive is damaged", member);
    take({piece.data(), static_cast<std::size_t>(length)});
  }
}

std::string Archive::read(const std::string& member) const {
  std::string bytes;
  if (size(member) <= most_file_bytes) bytes.reserve(size(member));
  stream(member, [&](std::string_view piece) { bytes += piece; });
  return bytes;
}

}  // namespace firmgrid
