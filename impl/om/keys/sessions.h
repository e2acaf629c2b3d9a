// Open keys: the record of a key or part between its opening and its commit.
#pragma once

#include <optional>
#include <string>

#include "impl/om/base/options.h"
#include "impl/om/keys/paths.h"

namespace reclaimsim::om::impl {

// Stores `key` as the open key of a new client, for the live row `row`.
Session open_session(Transaction& transaction, Layout layout, std::string row, proto::KeyInfo key);

struct Writer {
  proto::KeyInfo open_key;
  std::optional<Bucket> bucket = {};  // these two are not looked up for a part
  Place place = {};
};

// None if the session has ended, was shut out, or its path no longer leads to where it began.
std::optional<Writer> find_writer(const Rows& rows, const Session& session);

// commit.cc. Publishes the blocks of a writer that has the right to.
Status commit_writer(Transaction& transaction, Writer& writer, const CommitKey& request);

// An open key's age counts from its opening. While it has a published key, it counts from the first
// hsync, the last allocation or the recovery of its lease.
bool is_abandoned(const proto::KeyInfo& open_key, const Options& options, Milliseconds now);

// Whether `key` is what this session published with an hsync.
bool published_by(const proto::KeyInfo& key, const Session& session);

}  // namespace reclaimsim::om::impl
