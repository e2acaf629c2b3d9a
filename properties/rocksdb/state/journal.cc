#include "properties/rocksdb/state/journal.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "reclaimsim/trace.h"

namespace reclaimsim::rocksdb_subject {
namespace {

std::vector<std::string> last_few(std::vector<std::string> lines) {
  constexpr std::ptrdiff_t kFew = 4;
  if (std::ssize(lines) > kFew) lines.erase(lines.begin(), lines.end() - kFew);
  return lines;
}

std::string deed_of(const model::Write& write) {
  using enum model::Write::Kind;
  if (write.kind == put) return fmt::format("puts {} = \"{}\"", write.key, write.value);
  if (write.kind == merge) return fmt::format("merges \"{}\" into {}", write.value, write.key);
  if (write.kind == erase_range) return fmt::format("deletes [{}, {})", write.key, write.end);
  return "deletes " + write.key;
}

}  // namespace

Layout layout_of(const Instance& instance) {
  Layout layout;
  for (const auto& [name, family] : instance.families()) {
    const std::string owner = name == rocksdb::kDefaultColumnFamilyName ? "" : name + ", ";
    const rocksdb::ColumnFamilyMetaData metadata = instance.layout(family);
    for (const rocksdb::LevelMetaData& level : metadata.levels) {
      for (const rocksdb::SstFileMetaData& file : level.files) {
        layout[file.relative_filename] =
            fmt::format("{} ({}L{}, {}..{}, seq {}-{})", file.relative_filename, owner, level.level,
                        file.smallestkey, file.largestkey, file.smallest_seqno, file.largest_seqno);
      }
    }
    for (const rocksdb::BlobMetaData& file : metadata.blob_files) {
      const std::string file_name = fmt::format("{:06}.blob", file.blob_file_number);
      layout[file_name] = fmt::format("{} ({}{} of {} blobs dead)", file_name, owner,
                                      file.garbage_blob_count, file.total_blob_count);
    }
  }
  return layout;
}

void Journal::begin(std::uint64_t number, const Event& event) {
  events_[number] = print_event(event);
}

std::string Journal::cite(std::uint64_t number) const {
  const auto event = events_.find(number);
  if (event == events_.end()) return fmt::format("event {}", number);
  return fmt::format("event {} (`{}`)", number, event->second);
}

void Journal::wrote(std::uint64_t number, std::span<const model::Write> writes,
                    std::string_view remark) {
  if (events_.empty()) return;
  for (const model::Write& write : writes) written_.push_back({number, write, std::string(remark)});
}

void Journal::happened(std::uint64_t number, std::string_view what) {
  if (!events_.empty()) changes_.push_back(fmt::format("In {}, {}.", cite(number), what));
}

std::string Journal::look(std::uint64_t number, Layout layout) {
  const auto only_in = [](const Layout& one, const Layout& other) {
    std::vector<std::string> files;
    for (const auto& [name, text] : one) {
      const auto same = other.find(name);
      if (same == other.end() || same->second != text) files.push_back(text);
    }
    return fmt::to_string(fmt::join(files, ", "));
  };
  const std::string gone = only_in(layout_, layout);
  const std::string come = only_in(layout, layout_);
  layout_ = std::move(layout);
  if (gone.empty() && come.empty()) return "";
  std::string change = gone.empty()   ? "RocksDB adds " + come
                       : come.empty() ? "RocksDB drops " + gone
                                      : fmt::format("RocksDB replaces {} by {}", gone, come);
  happened(number, change);
  return change;
}

std::vector<std::string> Journal::writes_to(std::string_view family, std::string_view key) const {
  std::vector<std::string> lines;
  for (const auto& [event, write, remark] : written_) {
    if (!write.touches(family, key)) continue;
    lines.push_back(fmt::format("E{} {}{}.", cite(event).substr(1), deed_of(write), remark));
  }
  return last_few(std::move(lines));
}

std::vector<std::string> Journal::recent_changes() const { return last_few(changes_); }

}  // namespace reclaimsim::rocksdb_subject
