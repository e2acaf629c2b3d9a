#include "properties/om/own/inside_checks.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "impl/om/keys/key_info.h"
#include "impl/om/state/stores.h"
#include "properties/om/explain/words.h"
#include "properties/om/state/properties.h"

namespace reclaimsim::om {
namespace {

using Link = std::optional<impl::SnapshotId>;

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

// `chain-intact` has shown that the server's snapshots are the model's, in order.
SettledBuckets settled_buckets(const impl::Node& node, const model::Store& model) {
  SettledBuckets buckets;
  const auto active = node.storage->peek(impl::kActivePath);
  for (const auto& [name, bucket] : model.buckets) {
    std::vector<SettledStore> snapshots;
    for (const auto& [id, stored] : node.chain.snapshots) {
      const model::Snapshot* snapshot =
          stored.bucket == name && !stored.deleted ? bucket.snapshot(stored.name) : nullptr;
      if (snapshot == nullptr) continue;
      const std::string path = impl::snapshot_path(node, id);
      snapshots.push_back({store_text(name, snapshot->name), snapshot->tree.get(), snapshot, id,
                           path, node.storage->peek(path)});
    }
    buckets.push_back({&bucket,
                       impl::Bucket::find(node.rows(), name).value(),
                       std::move(snapshots),
                       {.text = "the active store", .tree = &bucket.tree, .database = active}});
  }
  return buckets;
}

Finding check_settled(const OwnTarget& own, const model::Store& model) {
  const SettledBuckets buckets = settled_buckets(own.node(), model);
  Finding found = check_no_leaked_rows(own, model, buckets);
  if (!found) found = check_intervals_kept(own, buckets);
  if (!found) found = check_stored_once(own, buckets);
  if (!found) found = check_no_stray_files(own, buckets);
  return found ? found : check_cache_bounded(own);
}

}  // namespace

std::optional<Failure> OwnTarget::inspect(Moment moment, const model::Store& model,
                                          const WriterIds& writers) {
  Finding found;
  try {
    switch (moment) {
      case Moment::stepped:
        if (struck()) return {};
        if (submitted_) found = check_request_fits(*this, submitted_->request);
        if (!found) found = check_intervals_used(*this, stepped_);
        return found ? found : check_cache_bounded(*this);
      case Moment::chain_changed:
        found = check_links_in_memory(node().chain);
        return found ? found : check_reloaded_chain(node());
      case Moment::recovered:
        found = check_buckets(node(), model);
        return found ? found : check_open_keys(node(), model, writers);
      case Moment::settled:
        return check_settled(*this, model);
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
