// What outlives our server's crashes: the log, the block service, the clock, and clients' sessions.
#pragma once

#include <algorithm>
#include <boost/container/flat_map.hpp>
#include <memory>
#include <vector>

#include "impl/om/server/server.h"
#include "properties/om/target/request.h"

namespace reclaimsim::om {

struct Log {
  using Entries = std::vector<std::shared_ptr<const impl::LogEntry>>;

  Entries entries;
  impl::TxIndex last = {};
  bool ends_with_snapshot = false;
  bool has_old_entries = false;  // of an old server, also if they are trimmed
  bool pinned = false;           // by a backup, which needs all that follows it

  [[nodiscard]] Entries::const_iterator after(impl::TxIndex index) const {
    return std::partition_point(entries.begin(), entries.end(),
                                [&](const auto& entry) { return entry->index <= index; });
  }
  void trim_through(impl::TxIndex index) {
    if (!pinned) entries.erase(entries.begin(), after(index));
  }
};

struct Surroundings {
  impl::Options options = {};
  Log log = {};
  std::uint64_t blocks_issued = 0;
  request::BlockFault block_fault = {};
  std::uint64_t hours = 0;
  // By handle.
  boost::container::flat_map<std::string, impl::Session> sessions = {};
  boost::container::flat_map<std::string, impl::Reader> readers = {};
  std::uint64_t readers_opened = 0;
};

}  // namespace reclaimsim::om
