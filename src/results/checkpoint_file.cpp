// Format 1: a line that names it, a line with the CRC-32 of the rest, and then cereal's portable
// binary form of what is listed here. Later releases must read it, so these lists may never change.
#include "results/checkpoint_file.hpp"

#include <boost/crc.hpp>
#include <cereal/archives/portable_binary.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/vector.hpp>
#include <fstream>
#include <sstream>

#include "base/input_limits.hpp"
#include "base/text.hpp"
#include "files/atomic_files.hpp"
#include "files/saved_limits.hpp"

namespace firmgrid {
namespace {

constexpr std::string_view checkpoint_title = "Firmgrid checkpoint, format ";

constexpr std::size_t check_line_size = 9;
constexpr std::size_t checkpoint_head_size = checkpoint_title.size() + 2 + check_line_size;

/// Of the rest of the stream.
std::string check_line(std::istream& body) {
  boost::crc_32_type crc;
  std::vector<char> piece(1 << 16);
  while (body.read(piece.data(), count(piece)).gcount() > 0)
    crc.process_bytes(piece.data(), body.gcount());
  body.clear();
  return fmt::format("{:08x}\n", crc.checksum());
}

/// Fewer if the file is shorter, and none unless it is a plain file.
std::string first_bytes(const std::filesystem::path& file, std::size_t most) {
  if (std::error_code ignored; !std::filesystem::is_regular_file(file, ignored)) return "";
  std::string head(most, '\0');
  head.resize(std::ifstream(file, std::ios::binary).read(head.data(), count(head)).gcount());
  return head;
}

using CheckpointOut = cereal::PortableBinaryOutputArchive;
using CheckpointIn = cereal::PortableBinaryInputArchive;

void write_count(CheckpointOut& out, std::size_t items) { out(static_cast<std::uint32_t>(items)); }

std::uint32_t read_count(CheckpointIn& in) {
  std::uint32_t items = 0;
  in(items);
  return items;
}

void write_pool(CheckpointOut& out, const CutPool& pool) {
  write_count(out, pool.cuts().size());
  for (const Cut& cut : pool.cuts()) out(cut.constant, cut.slopes);
}

CutPool read_pool(CheckpointIn& in) {
  std::vector<Cut> cuts;
  for (auto left = read_count(in); left > 0; --left) {
    Cut& cut = cuts.emplace_back();
    in(cut.constant, cut.slopes);
  }
  return CutPool(std::move(cuts));
}

void write_cuts(CheckpointOut& out, const KnownCuts& known) {
  write_count(out, known.cuts.size());
  for (const DayCuts& day : known.cuts) {
    write_count(out, day.parts.size());
    for (const CutPool& part : day.parts) write_pool(out, part);
    write_pool(out, day.shortfall);
  }
  write_count(out, known.side_constraints.size());
  for (const KnownCuts& side : known.side_constraints) write_cuts(out, side);
}

KnownCuts read_cuts(CheckpointIn& in, int depth = 0) {
  if (depth > most_nesting) throw cereal::Exception("too deep");
  KnownCuts known;
  for (auto days = read_count(in); days > 0; --days) {
    DayCuts& day = known.cuts.emplace_back();
    for (auto parts = read_count(in); parts > 0; --parts) day.parts.push_back(read_pool(in));
    day.shortfall = read_pool(in);
  }
  for (auto side_constraints = read_count(in); side_constraints > 0; --side_constraints)
    known.side_constraints.push_back(read_cuts(in, depth + 1));
  return known;
}

}  // namespace

void write_checkpoint(const std::filesystem::path& file, const std::string& fingerprint,
                      const SavedRun& run, const FileScope& scope) {
  std::stringstream body;
  CheckpointOut out(body);
  out(fingerprint, run.journal);
  write_count(out, run.searches.size());
  for (const auto& [key, search] : run.searches) {
    out(key, search.centre, search.best);
    write_cuts(out, search.known);
  }
  AtomicFiles files(scope);
  const std::string head = fmt::format("{}1\n{}", checkpoint_title, check_line(body));
  files.write(file, std::move(body).str().insert(0, head));
  files.commit();
}

bool is_checkpoint(const std::filesystem::path& file) {
  return first_bytes(file, checkpoint_title.size()) == checkpoint_title;
}

bool is_checkpoint_of(const std::filesystem::path& file, const std::string& fingerprint) {
  // Before the fingerprint come the byte order and the fingerprint's length.
  const std::string head = first_bytes(file, checkpoint_head_size + 1 + 8 + fingerprint.size());
  return head.starts_with(fmt::format("{}1\n", checkpoint_title)) && head.ends_with(fingerprint);
}

SavedRun read_checkpoint(const std::filesystem::path& file, const std::string& fingerprint) {
  const Origin origin{file.string()};
  const auto damaged = [&] {
    fail(origin, "this checkpoint is damaged, or is no checkpoint; remove it to start afresh");
  };
  check_saved_size(file);
  std::ifstream body(file, std::ios::binary);
  if (!body) fail(origin, "cannot read the file: {}", std::generic_category().message(errno));
  const std::string head = first_bytes(file, checkpoint_head_size);
  std::string_view rest = head;
  if (head.size() < checkpoint_head_size || !take_prefix(rest, checkpoint_title)) damaged();
  if (!take_prefix(rest, "1\n"))
    fail(origin, "this version of Firmgrid reads only checkpoints of format 1");
  if (rest != check_line(body.seekg(checkpoint_head_size))) damaged();
  SavedRun run;
  std::string own;
  try {
    CheckpointIn in(body.seekg(checkpoint_head_size));
    in(own, run.journal);
    for (auto left = read_count(in); left > 0; --left) {
      std::string key;
      SavedSearch search;
      in(key, search.centre, search.best);
      search.known = read_cuts(in);
      run.searches.emplace(key, std::move(search));
    }
  } catch (const std::bad_alloc&) {
    fail(origin, "this checkpoint does not fit in the limit of {} MB of memory",
         usable_memory() >> 20);
  } catch (const std::exception&) {
    damaged();
  }
  if (own != fingerprint)
    fail(origin,
         "this checkpoint is of another case, or of other settings or data; remove it to start "
         "afresh");
  return run;
}

}  // namespace firmgrid
