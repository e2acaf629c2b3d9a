#include "properties/rocksdb/state/journal.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace reclaimsim::rocksdb_subject {
namespace {

constexpr std::size_t kFewSentences = 4;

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
    const std::size_t timestamp_bytes = family->GetComparator()->timestamp_size();
    const auto bare = [&](std::string_view key) {
      return key.substr(0, key.size() - timestamp_bytes);
    };
    for (const rocksdb::LevelMetaData& level : metadata.levels) {
      for (const rocksdb::SstFileMetaData& file : level.files) {
        layout[file.relative_filename] = fmt::format(
            "{} ({}L{}, {}..{}, seq {}-{})", file.relative_filename, owner, level.level,
            bare(file.smallestkey), bare(file.largestkey), file.smallest_seqno, file.largest_seqno);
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

void Journal::wrote(std::span<const model::Write> writes, std::string_view remark) {
  if (!kept()) return;
  for (const model::Write& write : writes) did(deed_of(write).append(remark), write);
}

std::string Journal::look(Layout layout) {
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
  happened(change);
  return change;
}

std::vector<std::string> Journal::writes_to(std::string_view family, std::string_view key) const {
  return story([&](const auto& write) { return write && write->touches(family, key); },
               kFewSentences);
}

std::vector<std::string> Journal::recent_changes() const {
  return story([](const auto& write) { return !write; }, kFewSentences);
}

}  // namespace reclaimsim::rocksdb_subject
