// Format 1: a line that names it, a line with the CRC-32 of the rest, and then cereal's portable
// binary form of what is listed here. Later releases must read it, so these lists may never change.
#include "io/checkpoint_file.hpp"

#include <boost/crc.hpp>
#include <cereal/archives/portable_binary.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/vector.hpp>
#include <fstream>
#include <sstream>

#include "io/atomic_files.hpp"
#include "io/text.hpp"
#include "io/text_file.hpp"

namespace firmgrid {
namespace {

constexpr std::string_view checkpoint_title = "Firmgrid checkpoint, format ";

std::string check_line(std::string_view body) {
  boost::crc_32_type crc;
  crc.process_bytes(body.data(), body.size());
  return fmt::format("{:08x}\n", crc.checksum());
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

void write_cuts(CheckpointOut& out, const Carryover& known) {
  write_count(out, known.cuts.size());
  for (const DayCuts& day : known.cuts) {
    write_count(out, day.parts.size());
    for (const CutPool& part : day.parts) write_pool(out, part);
    write_pool(out, day.shortfall);
  }
  write_count(out, known.sides.size());
  for (const Carryover& side : known.sides) write_cuts(out, side);
}

Carryover read_cuts(CheckpointIn& in, int depth = 0) {
  if (depth > most_nesting) throw cereal::Exception("too deep");
  Carryover known;
  for (auto days = read_count(in); days > 0; --days) {
    DayCuts& day = known.cuts.emplace_back();
    for (auto parts = read_count(in); parts > 0; --parts) day.parts.push_back(read_pool(in));
    day.shortfall = read_pool(in);
  }
  for (auto sides = read_count(in); sides > 0; --sides)
    known.sides.push_back(read_cuts(in, depth + 1));
  return known;
}

}  // namespace

void write_checkpoint(const std::filesystem::path& file, const std::string& fingerprint,
                      const SavedRun& run) {
  std::ostringstream body;
  CheckpointOut out(body);
  out(fingerprint, run.journal);
  write_count(out, run.searches.size());
  for (const auto& [key, search] : run.searches) {
    out(key, search.centre, search.best);
    write_cuts(out, search.known);
  }
  AtomicFiles files;
  files.write(file,
              fmt::format("{}1\n{}{}", checkpoint_title, check_line(body.view()), body.view()));
  files.commit();
}

bool is_checkpoint(const std::filesystem::path& file) {
  std::string head(checkpoint_title.size(), '\0');
  std::ifstream(file).read(head.data(), count(head));
  return head == checkpoint_title;
}

SavedRun read_checkpoint(const std::filesystem::path& file, const std::string& fingerprint) {
  const Origin origin{file.string()};
  const std::string bytes = read_bytes(file, origin, 16 * most_result_bytes);
  const auto damaged = [&] {
    fail(origin, "this checkpoint is damaged, or is no checkpoint; remove it to start afresh");
  };
  std::string_view rest = bytes;
  if (!take_prefix(rest, checkpoint_title) || rest.size() < 12) damaged();
  if (!take_prefix(rest, "1\n"))
    fail(origin, "this version of Firmgrid reads only checkpoints of format 1");
  if (!take_prefix(rest, check_line(rest.substr(9)))) damaged();
  SavedRun run;
  std::string own;
  try {
    std::istringstream body{std::string(rest)};
    CheckpointIn in(body);
    in(own, run.journal);
    for (auto left = read_count(in); left > 0; --left) {
      std::string key;
      SavedSearch search;
      in(key, search.centre, search.best);
      search.known = read_cuts(in);
      run.searches.emplace(key, std::move(search));
    }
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
