#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>

struct zip;

namespace firmgrid {

/// A zip archive in memory. No member may unpack beyond the limit on files, whatever it declares.
class Archive {
 public:
  Archive(std::string bytes, std::string file);

  [[nodiscard]] const std::string& file() const { return file_; }
  [[nodiscard]] bool has(const std::string& member) const;
  /// As declared.
  [[nodiscard]] std::size_t size(const std::string& member) const;
  /// Refuses an archive of several.
  [[nodiscard]] std::string only_file() const;
  void stream(const std::string& member, const std::function<void(std::string_view)>& take) const;
  [[nodiscard]] std::string read(const std::string& member) const;

 private:
  std::string bytes_;
  std::string file_;
  std::unique_ptr<zip, void (*)(zip*)> zip_;
};

}  // namespace firmgrid
