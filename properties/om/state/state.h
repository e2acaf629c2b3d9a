// What the harness knows of a run: the model, the block service's holdings, and the clients'
// memory.
#pragma once

#include <boost/container/flat_map.hpp>
#include <boost/container/flat_set.hpp>
#include <map>
#include <set>
#include <string>

#include "model/om/store.h"
#include "properties/om/state/passes.h"
#include "properties/om/target/target.h"

namespace reclaimsim::om {

// A trace names writers, uploads and readers, and these are what the names stand for. They stay
// when the thing has ended, so that a late request reaches the target.
struct UploadHandle {
  Upload upload = {};
  std::map<std::uint64_t, std::string> etags = {};
};

struct WriterHandle {
  std::string handle = {};
  model::WriterId id = {};
  std::string bucket = {};
  std::string key = {};
  std::uint64_t blocks = 0;        // that the trace has asked for
  std::uint64_t given_blocks = 0;  // more, if the target allocated ahead
  std::optional<std::uint64_t> part = {};
  Upload upload = {};
};

struct ReaderHandle {
  std::string handle;
  std::string bucket;
  model::Snapshot seen;
};

// A listing between two of its pages.
struct Cursor {
  std::variant<request::List, request::ListParts, request::ListUploads> next;
  std::uint64_t upload_number = 0;  // of the upload that it has reached
};

struct Clients {
  template <typename Handle>
  using ByName = boost::container::flat_map<std::string, Handle, std::less<>>;

  ByName<WriterHandle> writers;
  ByName<UploadHandle> uploads;
  ByName<ReaderHandle> readers;
  ByName<Cursor> cursors;
  WriterIds open_writers;
};

// A name that stands for nothing gives an empty handle.
template <typename Handle>
const Handle& handle_named(const Clients::ByName<Handle>& handles, std::string_view name) {
  static const Handle kNothing;
  const auto found = handles.find(name);
  return found == handles.end() ? kNothing : found->second;
}

// What has been used of a scope's bounds.
struct Spent {
  std::uint64_t writes = 0;
  std::uint64_t snapshots = 0;
  std::uint64_t crashes = 0;
  boost::container::flat_set<std::string> paths = {};  // the first few that were written to

  void note_path(const std::string& path) {
    constexpr std::size_t kMostInAnyScope = 8;
    if (paths.size() < kMostInAnyScope) paths.insert(path);
  }
};

struct State {
  model::Store model = {};
  std::set<model::Block> held_blocks = {};
  Clients clients = {};
  Spent spent = {};
  bool old_server = false;
  bool fallback = false;
  bool ever_allocated = false;
  model::WriterId last_writer = {};
  Passes passes = {};
};

}  // namespace reclaimsim::om
