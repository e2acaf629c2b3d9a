#include <algorithm>

#include "model/om/usage.h"

namespace reclaimsim::om::model {
namespace {

constexpr std::uint64_t kUploadLifetimeHours = std::uint64_t{30} * 24;
constexpr std::uint64_t kSmallestInnerPart = std::uint64_t{5} * 1024 * 1024;

Answer may_complete(const Upload& upload, std::span<const ChosenPart> chosen) {
  if (chosen.empty()) return "invalid-request";
  if (upload.parts.empty()) return "invalid-part";
  for (std::size_t next = 1; next < chosen.size(); ++next) {
    if (chosen[next].number <= chosen[next - 1].number) return "invalid-part-order";
  }
  for (const ChosenPart& choice : chosen) {
    const auto part = upload.parts.find(choice.number);
    if (part == upload.parts.end() || part->second.etag != choice.etag) return "invalid-part";
    if (choice.number != chosen.back().number && part->second.bytes < kSmallestInnerPart) {
      return "entity-too-small";
    }
  }
  return kOk;
}

}  // namespace

const Upload* Store::upload(std::string_view id) const {
  const auto found = std::find_if(uploads.begin(), uploads.end(),
                                  [&](const Upload& each) { return each.id == id; });
  return found == uploads.end() ? nullptr : &*found;
}

bool Store::has_expired(const Upload& upload) const {
  return Hours{static_cast<std::uint64_t>(upload.started) + kUploadLifetimeHours} <= now;
}

Answer Store::start_upload(const std::string& id, const std::string& name, const std::string& key,
                           const Heard& heard) {
  const Answer answer = prepare_path(name, key, {}, heard);
  if (answer != kOk) return answer;
  uploads.push_back(
      {.id = id, .bucket = name, .key = key, .started = now, .number = ++uploads_started});
  if (rules.upload_is_bound_to_directory)
    uploads.back().parent = bucket(name)->tree.parent(key).value();
  return kOk;
}

Answer Store::open_part(WriterId id, const std::string& upload_id, PartNumber number,
                        std::uint64_t bytes, const Heard& heard) {
  if (number < PartNumber{1} || number > PartNumber{10'000}) return "invalid-part-number";
  const Upload* found = upload(upload_id);
  if (found == nullptr) return "no-such-upload";
  const Tree& tree = bucket(found->bucket)->tree;
  if (rules.upload_is_bound_to_directory && tree.parent(found->key) != found->parent)
    return "no-such-upload";
  if (rules.directory_shuts_out_writer && tree.directory(found->key) != nullptr)
    return "not-a-file";
  const Usage need = rules.upload_needs_room_for_names ? Usage{.names = 1} : Usage{.bytes = bytes};
  if (!fits(*this, found->bucket, need, heard)) return kOverQuota;
  Writer& writer = writers[id] = {found->bucket, found->key, now, found->parent, upload_id, number};
  writer.flat = rules.writer_knows_bucket_by_name && !tree.has_directories;
  return kOk;
}

Answer Store::commit_part(WriterId id, Contents contents, const std::string& etag,
                          const Heard& heard) {
  Writer* writer = usable_writer(id);
  if (writer == nullptr) return "no-such-writer";
  const Upload* found = upload(writer->upload);
  if (found == nullptr && rules.late_part_is_forfeit) writer->forfeit = true;
  if (found == nullptr) return "no-such-upload";
  if (contents.blocks == 0 && contents.bytes > 0) return "invalid-request";
  auto& parts = uploads[found - uploads.data()].parts;
  const std::uint64_t replaced = parts.contains(*writer->part) ? parts.at(*writer->part).bytes : 0;
  const std::uint64_t growth = contents.bytes > replaced ? contents.bytes - replaced : 0;
  if (!fits(*this, found->bucket, {.bytes = growth}, heard)) return kOverQuota;
  changing(found->bucket)->live_bytes += contents.bytes - replaced;
  Part& part = parts[*writer->part] = {writer->blocks, contents.bytes, etag};
  part.blocks.resize(contents.blocks);
  writers.erase(id);
  return kOk;
}

Answer Store::complete_upload(std::string_view id, std::span<const ChosenPart> chosen,
                              const Heard& heard) {
  const Upload* found = upload(id);
  if (found == nullptr) return "no-such-upload";
  Answer answer = may_complete(*found, chosen);
  const bool name_is_free =
      rules.upload_needs_room_for_names && bucket(found->bucket)->tree.file(found->key) != nullptr;
  const Usage need = {.names = name_is_free ? 0U : 1U};
  if (answer == kOk) answer = prepare_path(found->bucket, found->key, need, heard);
  if (answer != kOk) return answer;
  Entry whole;
  for (const ChosenPart& choice : chosen) {
    const Part& part = found->parts.at(choice.number);
    whole.blocks.insert(whole.blocks.end(), part.blocks.begin(), part.blocks.end());
    whole.bytes += part.bytes;
  }
  publish(*changing(found->bucket), found->key, std::move(whole), false);
  return abort_upload(id);
}

Answer Store::abort_upload(std::string_view id) {
  const Upload* found = upload(id);
  if (found == nullptr) return "no-such-upload";
  for (const auto& [number, part] : found->parts) changing(found->bucket)->live_bytes -= part.bytes;
  uploads.erase(uploads.begin() + (found - uploads.data()));
  return kOk;
}

}  // namespace reclaimsim::om::model
