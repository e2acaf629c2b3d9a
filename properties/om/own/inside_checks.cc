// The checks that need our server's memory, tables or files.
#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "impl/om/keys/key_info.h"
#include "impl/om/state/stores.h"
#include "impl/om/tables/compaction_log.h"
#include "properties/om/explain/words.h"
#include "properties/om/own/own_target.h"
#include "properties/om/state/properties.h"

namespace reclaimsim::om {
namespace {

using Finding = std::optional<Failure>;
using Link = std::optional<impl::SnapshotId>;

Finding broken(std::string_view property, std::string message) {
  return Failure{std::string(property), std::move(message)};
}

// The answer to `snapshots` has the links backwards. These are the rest.
Finding check_links_in_memory(const impl::SnapshotChain& chain) {
  Link later;
  boost::container::flat_map<std::string_view, Link> later_in_bucket;
  for (auto each = chain.snapshots.rbegin(); each != chain.snapshots.rend(); ++each) {
    const auto& [id, snapshot] = *each;
    Link& after = later_in_bucket[snapshot.bucket];
    if (snapshot.global_next != later || snapshot.path_next != after ||
        (!later && chain.global_tail != id) || (!after && chain.path_tail(snapshot.bucket) != id)) {
      return broken(kChainIntact, fmt::format("in memory, what follows {} is wrong",
                                              store_text(snapshot.bucket, snapshot.name)));
    }
    later = after = id;
  }
  if (chain.path_tails.size() == later_in_bucket.size() && (later || !chain.global_tail)) return {};
  return broken(kChainIntact, "in memory, a chain without snapshots has a tail");
}

Finding check_reloaded_chain(const impl::Node& node) {
  const auto facts = [](const auto& each) {
    const impl::Snapshot& row = each.second;
    return std::tie(row.id, row.bucket, row.name, row.deleted, row.path_previous,
                    row.global_previous);
  };
  const impl::SnapshotChain reloaded = impl::load_chain(node.rows());
  if (std::ranges::equal(reloaded.snapshots, node.chain.snapshots, {}, facts, facts)) return {};
  return broken(kChainIntact, "when reloaded, the chain differs from that in memory");
}

Finding check_buckets(const impl::Node& node, const model::Store& model) {
  Finding found;
  node.rows().each<proto::BucketInfo>(
      impl::kBucketTable, {}, [&](std::string_view /*row*/, const proto::BucketInfo& info) {
        if (model.bucket(info.bucket_name()) != nullptr) return;
        found =
            broken(kRecovers, fmt::format("deleted bucket {} is back", shown(info.bucket_name())));
      });
  return found;
}

// No request shows a client its open key.
Finding check_open_keys(const impl::Node& node, const model::Store& model,
                        const WriterIds& writers) {
  if (writers.empty()) return {};
  std::map<std::string, model::Blocks> stored;
  for (const impl::Table table : {impl::kOpenKeyTable, impl::kOpenFileTable}) {
    node.rows().each<proto::KeyInfo>(
        table, {}, [&](std::string_view row, const proto::KeyInfo& key) {
          stored[std::string(impl::leaf_of(row))] = to_model(impl::block_ids(key));
        });
  }
  for (const auto& [handle, id] : writers) {
    const model::Writer& writer = model.writers.at(id);
    const auto found = stored.find(handle);
    if (found != stored.end() && (writer.revoked || found->second == writer.blocks)) continue;
    return broken(kRecovers, fmt::format("the open key for {} is lost, or has other blocks",
                                         path_text(writer.bucket, writer.key)));
  }
  return {};
}

// Each snapshot has one database and one YAML file, each backup is an input of a recorded
// compaction, and there is nothing else.
Finding check_no_stray_files(const impl::Node& node) {
  std::set<std::string> wanted;
  for (const auto& [id, snapshot] : node.chain.snapshots)
    wanted.insert({impl::snapshot_path(node, id), impl::local_data_path(id)});
  for (const store::Compaction& compaction : impl::logged_compactions(node.active())) {
    for (const store::FileNumber input : compaction.inputs)
      wanted.insert(fmt::format("{}/{:06}.sst", impl::kBackupDirectory, ordinal(input)));
  }
  for (const char* directory : {impl::kCheckpointDirectory, impl::kCompactedDirectory,
                                impl::kWorkDirectory, impl::kBackupDirectory}) {
    for (const std::string& name : node.storage->list(directory)) {
      const std::string path = fmt::format("{}/{}", directory, name);
      if (!wanted.contains(path)) return broken(kNoStrayFiles, "nothing refers to " + path);
    }
  }
  return {};
}

// A compactor that does nothing would pass every other property.
Finding check_all_compacted(const impl::Node& node) {
  for (const auto& [id, data] : node.stores.local_data) {
    if (data.compacted() && !data.needs_compaction) continue;
    const impl::Snapshot& snapshot = node.chain.snapshots.at(id);
    return broken(kSettles, fmt::format("compaction is idle, and has left {}",
                                        store_text(snapshot.bucket, snapshot.name)));
  }
  return {};
}

}  // namespace

std::optional<Failure> OwnTarget::inspect(Moment moment, const model::Store& model,
                                          const WriterIds& writers) {
  Finding found;
  try {
    switch (moment) {
      case Moment::chain_changed:
        found = check_links_in_memory(node().chain);
        return found ? found : check_reloaded_chain(node());
      case Moment::recovered:
        found = check_buckets(node(), model);
        return found ? found : check_open_keys(node(), model, writers);
      case Moment::settled:
        found = check_no_stray_files(node());
        return found || !own_disk || !options.compact_snapshots ? found
                                                                : check_all_compacted(node());
    }
  } catch (const store::StoreError& error) {
    if (struck()) return {};
    if (moment == Moment::chain_changed)
      return broken(kChainIntact, std::string("when reloaded, ") + error.what());
    return broken(kNoStorageError, std::string("on a healthy disk: ") + error.what());
  }
  return {};
}

}  // namespace reclaimsim::om
