#include <algorithm>

#include "model/om/usage.h"

namespace reclaimsim::om::model {
namespace {

constexpr std::uint64_t kWriterLifetimeHours = std::uint64_t{7} * 24;
constexpr std::uint64_t kBytesInBlock = std::uint64_t{1} << 20U;

Hours end_of_life(Hours start) {
  return Hours{static_cast<std::uint64_t>(start) + kWriterLifetimeHours};
}

// Removes a directory's own entry and all below it, and returns them.
std::vector<std::pair<std::string, Entry>> cut_out(Tree& tree, std::string_view directory) {
  const std::string prefix = std::string(directory) + '/';
  const auto first = tree.entries.find(prefix);
  const auto past = std::find_if(first, tree.entries.end(),
                                 [&](const auto& each) { return !each.first.starts_with(prefix); });
  std::vector<std::pair<std::string, Entry>> cut(first, past);
  tree.entries.erase(first, past);
  return cut;
}

}  // namespace

bool Store::has_expired(const Writer& writer) const {
  return end_of_life(writer.lease != Lease::none ? writer.active : writer.opened) <= now;
}

bool Store::may_expire(const Writer& writer) const {
  return has_expired(writer) || (writer.revoked && end_of_life(writer.opened) <= now);
}

Writer* Store::usable_writer(WriterId id) {
  const auto found = writers.find(id);
  if (found == writers.end() || found->second.revoked) return nullptr;
  Writer& writer = found->second;
  const Bucket* home = bucket(writer.bucket);
  const bool is_directory = home != nullptr && home->tree.directory(writer.key) != nullptr;
  if (is_directory && rules.directory_shuts_out_writer) return nullptr;
  const bool path_holds = home != nullptr && (home->tree.parent(writer.key) == writer.parent ||
                                              (writer.flat && !home->tree.has_directories));
  return (writer.part && !rules.upload_is_bound_to_directory) || path_holds ? &writer : nullptr;
}

Answer Store::prepare_path(const std::string& name, const std::string& key, Usage need,
                           const Heard& heard) {
  Bucket* home = changing(name);
  if (home == nullptr) return "no-such-bucket";
  if (const Answer answer = home->tree.may_write(key); answer != kOk) return answer;
  const std::vector<std::string> missing = home->tree.missing_parents(key);
  if (!fits(*this, name, {need.bytes, need.names + missing.size()}, heard)) return kOverQuota;
  for (const std::string& directory : missing) {
    ++serial;
    home->tree.entries[directory] = {Identity{serial}, Version{serial}};
  }
  return kOk;
}

void Store::retire(Bucket& home, std::string_view path, const Entry& entry, bool charged) {
  if (entry.writer) {
    Writer& writer = writers.at(*entry.writer);
    writer.blocks.erase(writer.blocks.begin(), writer.blocks.begin() + std::ssize(entry.blocks));
    writer.revoked = true;
  }
  home.live_bytes -= entry.bytes;
  if (entry.blocks.empty() && !home.tree.is_directory(path)) return;
  home.dead[entry.version] = {entry.blocks, entry.bytes, charged};
  if (charged) home.dead_usage += {entry.bytes, 1};
}

void Store::publish(Bucket& home, const std::string& key, Entry entry, bool charge_replaced) {
  ++serial;
  entry.version = Version{serial};
  const Entry* replaced = home.tree.file(key);
  if (entry.identity == Identity{}) {
    entry.identity = replaced != nullptr ? replaced->identity : Identity{serial};
  } else if (std::ranges::any_of(home.tree.entries, [&](const auto& each) {
               return each.first != key && each.second.identity == entry.identity;
             })) {
    entry.identity = Identity{serial};
  }
  if (replaced != nullptr) retire(home, key, *replaced, charge_replaced);
  home.live_bytes += entry.bytes;
  home.tree.entries[key] = std::move(entry);
}

Answer Store::open(WriterId id, const std::string& name, const std::string& key,
                   std::uint64_t bytes, const Heard& heard) {
  const Answer answer = prepare_path(name, key, {bytes, 1}, heard);
  if (answer != kOk) return answer;
  const Tree& tree = bucket(name)->tree;
  Writer& writer = writers[id] = {name, key, now, tree.parent(key).value()};
  if (rules.identity_is_taken_at_open) {
    writer.identity = tree.file(key) != nullptr ? tree.file(key)->identity : Identity{++serial};
  }
  writer.flat = rules.writer_knows_bucket_by_name && !tree.has_directories;
  return kOk;
}

Answer Store::allocate(WriterId id, const Blocks& blocks, const Heard& heard) {
  Writer* writer = usable_writer(id);
  if (writer == nullptr) return "no-such-writer";
  if (writer->lease == Lease::under_recovery) return "under-recovery";
  writer->blocks.insert(writer->blocks.end(), blocks.begin(), blocks.end());
  if (rules.allocation_needs_room && heard.answer == kOverQuota &&
      bucket(writer->bucket) != nullptr) {
    if (!blocks.empty()) writer->active = now;
    const Usage with_one_more = {.bytes = (writer->blocks.size() + 1) * kBytesInBlock};
    return fits(*this, writer->bucket, with_one_more, heard) ? kOk : kOverQuota;
  }
  writer->active = now;
  return kOk;
}

Answer Store::commit(WriterId id, Contents contents, bool stay_open, const Heard& heard) {
  Writer* writer = usable_writer(id);
  if (writer == nullptr) return "no-such-writer";
  if (writer->lease == Lease::under_recovery) return "under-recovery";
  if (writer->part || (stay_open && contents.blocks == 0 && !empty_hsync)) return "invalid-request";
  const std::string key = writer->key;
  return write(id, key, contents, stay_open, heard);
}

Answer Store::write(WriterId id, const std::string& key, Contents contents, bool stay_open,
                    const Heard& heard) {
  Writer& writer = writers.at(id);
  if (contents.blocks < writer.published) return "invalid-request";
  Bucket& home = *changing(writer.bucket);
  if (home.tree.directory(key) != nullptr) return "not-a-file";
  const bool grows = writer.lease != Lease::none;
  const Usage need =
      grows ? Usage{contents.bytes - home.tree.file(key)->bytes, 0} : Usage{contents.bytes, 1};
  if (!fits(*this, writer.bucket, need, heard)) return kOverQuota;

  if (!grows) {
    publish(home, key, {.identity = writer.identity}, true);
    writer.active = now;
    writer.lease = Lease::held;
  }
  home.live_bytes += need.bytes;
  Entry& entry = home.tree.entries.at(key);
  // A snapshot that saw the key empty keeps none of what follows.
  if (grows && entry.blocks.empty()) entry.version = Version{++serial};
  entry.blocks = writer.blocks;
  entry.blocks.resize(contents.blocks);
  entry.bytes = contents.bytes;
  if (rules.commit_drops_tag) entry.tag.clear();
  entry.writer = stay_open ? std::optional(id) : std::nullopt;
  writer.published = contents.blocks;
  if (!stay_open) writers.erase(id);
  return kOk;
}

Answer Store::make_directory(const std::string& name, const std::string& path, const Heard& heard) {
  Bucket* home = changing(name);
  if (home == nullptr) return "no-such-bucket";
  if (!home->tree.has_directories) return "invalid-request";
  if (home->tree.directory(path) != nullptr) return kOk;
  if (home->tree.file(path) != nullptr) return "not-a-directory";
  const Answer answer = prepare_path(name, path, {.names = 1}, heard);
  if (answer != kOk) return answer;
  ++serial;
  home->tree.entries[path + '/'] = {Identity{serial}, Version{serial}};
  return kOk;
}

Answer Store::erase(std::string_view name, std::string_view key) {
  Bucket* home = changing(name);
  if (home == nullptr) return "no-such-bucket";
  if (const Answer answer = home->tree.may_read(key); answer != kOk) return answer;
  retire(*home, key, *home->tree.file(key), true);
  home->tree.entries.erase(home->tree.entries.find(key));
  return kOk;
}

Answer Store::erase_directory(std::string_view name, std::string_view path) {
  Bucket* home = changing(name);
  if (home == nullptr) return "no-such-bucket";
  if (home->tree.directory(path) == nullptr) return "no-such-directory";
  for (const auto& [below, entry] : cut_out(home->tree, path)) {
    retire(*home, below, entry, true);
    if (below.size() > path.size() + 1) home->subtree_usage += {entry.bytes, 1};
    // An empty file costs nothing once deleted, but here that takes time.
    if (!home->dead.contains(entry.version)) ++home->dead_usage.names;
  }
  return kOk;
}

Answer Store::rename(std::string_view name, const std::string& from, const std::string& to) {
  Bucket* home = changing(name);
  if (home == nullptr) return "no-such-bucket";
  Tree& tree = home->tree;
  const Entry* file = tree.file(from);
  if (file == nullptr && tree.directory(from) == nullptr) return "no-such-key";
  if (!tree.is_valid(to)) return "invalid-name";
  if (tree.file(to) != nullptr || tree.directory(to) != nullptr) return "key-exists";
  if (file != nullptr && file->writer) return "key-is-open";
  if (!tree.parent(to)) return "no-such-directory";
  if (file == nullptr && to.starts_with(from + '/')) return "invalid-request";
  tree.count_rename_in_parent(from);
  tree.count_rename_in_parent(to);
  if (file != nullptr) {
    Entry moved = *file;
    tree.entries.erase(from);
    tree.entries[to] = std::move(moved);
    return kOk;
  }
  ++tree.entries.at(from + '/').renames;
  for (auto& [path, entry] : cut_out(tree, from)) {
    tree.entries[to + path.substr(from.size())] = std::move(entry);
  }
  return kOk;
}

Answer Store::tag(std::string_view name, std::string_view key, const std::string& text) {
  Bucket* home = changing(name);
  if (home == nullptr) return "no-such-bucket";
  const Answer answer = home->tree.may_read(key);
  if (answer == kOk) home->tree.entries.find(key)->second.tag = text;
  return answer;
}

void Store::expire(WriterId id) {
  const auto found = writers.find(id);
  if (found == writers.end() || !may_expire(found->second)) return;
  if (Bucket* home = changing(found->second.bucket)) {
    for (auto& [path, entry] : home->tree.entries) {
      if (entry.writer != id) continue;
      entry.writer.reset();
      if (rules.commit_drops_tag) entry.tag.clear();
    }
  }
  writers.erase(found);
}

}  // namespace reclaimsim::om::model
