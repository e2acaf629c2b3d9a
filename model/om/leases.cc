// Another client takes an hsynced key from its writer, and closes it.
#include "model/om/store.h"

namespace reclaimsim::om::model {

std::optional<WriterId> Store::lease_holder(std::string_view name, std::string_view key) const {
  const Bucket* home = bucket(name);
  const Entry* file = home == nullptr ? nullptr : home->tree.file(key);
  return file == nullptr ? std::nullopt : file->writer;
}

Answer Store::may_recover(std::string_view name, std::string_view key) const {
  const Bucket* home = bucket(name);
  if (home == nullptr) return "no-such-bucket";
  if (!home->tree.has_directories) return "invalid-request";
  if (home->tree.file(key) == nullptr) return "no-such-key";
  return lease_holder(name, key) ? kOk : "key-is-closed";
}

Answer Store::recover_lease(std::string_view name, std::string_view key, bool force) {
  if (const Answer answer = may_recover(name, key); answer != kOk) return answer;
  Writer& writer = writers.at(lease_holder(name, key).value());
  if (writer.lease == Lease::under_recovery) return kOk;
  // A lease is safe for a minute, and the clock moves by hours.
  if (!force && writer.active == now) return "lease-is-fresh";
  writer.lease = Lease::under_recovery;
  writer.active = now;
  return kOk;
}

Answer Store::commit_recovery(std::string_view name, const std::string& key, Contents contents,
                              const Heard& heard) {
  if (const Answer answer = may_recover(name, key); answer != kOk) return answer;
  return write(lease_holder(name, key).value(), key, contents, false, heard);
}

}  // namespace reclaimsim::om::model
