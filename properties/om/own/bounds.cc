// The limits that the settings put on the snapshot cache and on requests.
#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "properties/om/explain/words.h"
#include "properties/om/own/inside_checks.h"
#include "properties/om/state/properties.h"

namespace reclaimsim::om {
namespace {

struct Load {
  std::size_t rows = 0;
  std::size_t bytes = 0;

  void add(std::size_t row_bytes) {
    ++rows;
    bytes += row_bytes;
  }
  void add(const store::Batch& changes) {
    for (const store::Change& change : changes)
      add(change.key.size() + change.value.value_or("").size());
  }
};

Load load_of(const impl::Request& request) {
  Load load;
  if (const auto* purge = std::get_if<impl::PurgeKeys>(&request)) load.add(purge->rows);
  if (const auto* move = std::get_if<impl::MoveRows>(&request)) load.add(move->rows);
  if (const auto* purge = std::get_if<impl::PurgeDirectories>(&request)) {
    for (const std::string& row : purge->expansion.subdirectories) load.add(row.size());
    for (const std::string& row : purge->expansion.files) load.add(row.size());
  }
  if (const auto* expire = std::get_if<impl::ExpireWriters>(&request)) {
    for (const impl::Session& session : expire->sessions) load.add(session.row.size());
  }
  if (const auto* expire = std::get_if<impl::ExpireUploads>(&request)) {
    for (const auto& [bucket, key, id] : expire->uploads)
      load.add(bucket.size() + key.size() + id.size());
  }
  return load;
}

}  // namespace

// Readers may hold more open than the cache would.
Finding check_cache_bounded(const OwnTarget& own) {
  const std::set<std::string>& open = own.snapshots_opened.now;
  if (open.size() <= own.options.open_snapshots) return {};
  std::set<impl::SnapshotId> held;
  for (const auto& [handle, reader] : own.readers) held.insert(reader.snapshot);
  if (open.size() <= held.size()) return {};
  std::vector<std::string> story = {fmt::format("Readers hold {} of them.", held.size())};
  for (const std::string& path : open) story.push_back("Opened and never closed: " + path + '.');
  return broken(kCacheBounded,
                fmt::format("{} snapshot databases are open, and the cache is for {}", open.size(),
                            own.options.open_snapshots),
                std::move(story));
}

Finding check_request_fits(const OwnTarget& own, const impl::Request& request) {
  const Load load = load_of(request);
  if (load.rows <= 1 || load.bytes <= own.options.request_bytes) return {};
  return broken(kRequestsFit,
                fmt::format("a request has {} rows of {} bytes in all, and the log takes {}",
                            load.rows, load.bytes, own.options.request_bytes));
}

}  // namespace reclaimsim::om
