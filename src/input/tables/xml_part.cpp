#include "input/tables/xml_part.hpp"

#include <expat.h>

#include <cstdlib>

#include "base/basics.hpp"
#include "base/input_limits.hpp"
#include "base/origin.hpp"
#include "base/text.hpp"

namespace firmgrid {
namespace {

std::string_view without_prefix(std::string_view name) { return name.substr(name.find(':') + 1); }

/// Expat keeps every name that it meets, and so needs an allowance. Real parts take little of it.
struct XmlMemory {
  static inline thread_local std::size_t taken = 0;

  static void* grow(void* block, std::size_t bytes) {
    return (taken += bytes) > most_workbook_part_bytes ? nullptr : std::realloc(block, bytes);
  }
  static XML_Parser new_parser() {
    static const XML_Memory_Handling_Suite suite{[](std::size_t n) { return grow(nullptr, n); },
                                                 grow, std::free};
    taken = 0;
    return XML_ParserCreate_MM(nullptr, &suite, nullptr);
  }
};

class XmlWalk {
 public:
  XmlWalk(const Archive& archive, const XmlVisitor& visitor)
      : archive_(archive), visitor_(visitor), parser_(XmlMemory::new_parser(), XML_ParserFree) {}

  void run(const std::string& part) {
    set_handlers();
    const auto feed = [&](std::string_view piece) {
      // Expat holds a tag whole, and the walk a text.
      if ((bytes_since_tag_ += piece.size()) > most_row_bytes)
        fail({archive_.file()}, "a tag or text in {} is longer than the limit of {} MB", part,
             most_row_bytes >> 20);
      const auto status =
          XML_Parse(parser_.get(), piece.data(), count(piece), piece.empty() ? 1 : 0);
      if (failure_) std::rethrow_exception(failure_);
      if (XmlMemory::taken > most_workbook_part_bytes)
        fail({archive_.file()}, "the names in {} take more than the limit of {} MB", part,
             most_workbook_part_bytes >> 20);
      if (status != XML_STATUS_OK) fail({archive_.file()}, "the workbook is damaged, in {}", part);
    };
    archive_.stream(part, feed);
    feed({});
  }

 private:
  void open(const XmlElement& element) {
    if (++depth_ > most_nesting)
      fail({archive_.file()}, "the workbook nests deeper than the limit of {}", most_nesting);
    bytes_since_tag_ = 0;
    text_.clear();
    if (hidden_from_ != none) return;
    if (element.name == "extLst" || element.name == "anchor" || element.name == "rPh") {
      hidden_from_ = depth_;
    } else {
      visitor_.on_open(element);
    }
  }

  void close(std::string_view name) {
    bytes_since_tag_ = 0;
    if (hidden_from_ == none) visitor_.on_close(name, text_);
    if (hidden_from_ == depth_--) hidden_from_ = none;
    text_.clear();
  }

  void set_handlers() {
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(
        parser_.get(),
        [](void* self, const char* name, const char** attributes) {
          guarded(self, [&](XmlWalk& walk) { walk.open({without_prefix(name), attributes}); });
        },
        [](void* self, const char* name) {
          guarded(self, [&](XmlWalk& walk) { walk.close(without_prefix(name)); });
        });
    XML_SetCharacterDataHandler(parser_.get(), [](void* self, const char* piece, int length) {
      guarded(self, [&](XmlWalk& walk) { walk.text_.append(piece, length); });
    });
    // No workbook has one, and its entities could unfold without end.
    XML_SetStartDoctypeDeclHandler(parser_.get(), [](void* self, auto, auto, auto, int) {
      XML_StopParser(static_cast<XmlWalk*>(self)->parser_.get(), XML_FALSE);
    });
  }

  /// An exception may not pass through C.
  template <class Step>
  static void guarded(void* self, const Step& step) {
    XmlWalk& walk = *static_cast<XmlWalk*>(self);
    try {
      if (!walk.failure_) step(walk);
    } catch (...) {
      walk.failure_ = std::current_exception();
      XML_StopParser(walk.parser_.get(), XML_FALSE);
    }
  }

  const Archive& archive_;
  const XmlVisitor& visitor_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_;
  std::string text_;
  std::size_t bytes_since_tag_ = 0;
  int depth_ = 0;
  int hidden_from_ = none;  ///< The depth of the element that is being passed over.
  std::exception_ptr failure_;
};

}  // namespace

int index_in(std::string_view text) {
  const double number = parse_number(text).value_or(none);
  return number >= 0 && number < 1e9 ? static_cast<int>(number) : none;
}

std::string_view XmlElement::operator[](std::string_view key) const {
  for (const char** pair = attributes; *pair != nullptr; pair += 2) {
    if (without_prefix(pair[0]) == key) return pair[1];
  }
  return {};
}

void walk_xml(const Archive& archive, const std::string& part, const XmlVisitor& visitor) {
  XmlWalk(archive, visitor).run(part);
}

}  // namespace firmgrid
