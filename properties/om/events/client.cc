#include "properties/om/events/client.h"

#include <fmt/core.h>

#include <algorithm>

#include "model/om/etag.h"
#include "model/om/usage.h"
#include "properties/om/checks/checks.h"
#include "properties/om/checks/doubt.h"
#include "properties/om/explain/words.h"
#include "properties/om/state/probes.h"

namespace reclaimsim::om {
namespace {

model::PartNumber as_part(std::uint64_t number) { return static_cast<model::PartNumber>(number); }

}  // namespace

template <typename Apply>
bool Client::send(const Request& request, const Touched& touched, const Apply& apply) {
  bucket_ = touched.bucket;
  usage_ = counted_usage(rig_, bucket_);
  status_ = rig_.submit(request, touched, apply).status;
  return status_ == model::kOk && !rig_.failed();
}

model::Heard Client::heard_of_quota(const Answer& answer) const {
  return heard(answer, model::kOverQuota, {.usage = usage_});
}

model::Answer Client::opened(WriterHandle& writer, const Answer& answer, model::Answer expected) {
  if (expected != model::kOk) return expected;
  writer.handle = answer.handle;
  writer.given_blocks = answer.allocated.size();
  rig_.clients.open_writers[writer.handle] = writer.id;
  return rig_.model.allocate(writer.id, answer.allocated);
}

bool Client::open_key(WriterHandle& writer, std::uint64_t bytes) {
  Path path(event_.arguments[0]);
  rig_.spent.note_path(event_.arguments[0]);
  writer.id = rig_.last_writer = model::WriterId{ordinal(rig_.last_writer) + 1};
  writer.bucket = std::move(path.bucket);
  writer.key = std::move(path.key);
  return send(request::OpenKey{writer.bucket, writer.key, bytes},
              {.bucket = writer.bucket, .writer = writer.id}, [&](const Answer& answer) {
                return opened(writer, answer,
                              rig_.model.open(writer.id, writer.bucket, writer.key, bytes,
                                              heard_of_quota(answer)));
              });
}

bool Client::open_part(WriterHandle& writer) {
  const std::uint64_t part = to_number(event_.arguments[1]);
  writer.id = rig_.last_writer = model::WriterId{ordinal(rig_.last_writer) + 1};
  writer.upload = named_upload().upload;
  writer.bucket = writer.upload.bucket;
  writer.part = part;
  return send(request::OpenPart{writer.upload, part, part_bytes()},
              {.bucket = writer.bucket, .writer = writer.id}, [&](const Answer& answer) {
                return opened(writer, answer,
                              rig_.model.open_part(writer.id, writer.upload.handle, as_part(part),
                                                   part_bytes(), heard_of_quota(answer)));
              });
}

bool Client::allocate(WriterHandle& writer, std::uint64_t count) {
  const std::uint64_t wanted = writer.blocks + count;
  const auto give = [&](const Answer& answer) {
    writer.given_blocks += answer.allocated.size();
    return rig_.model.allocate(writer.id, answer.allocated, heard_of_quota(answer));
  };
  if (wanted > writer.given_blocks &&
      !send(request::Allocate{writer.handle, wanted - writer.given_blocks},
            {.bucket = writer.bucket, .writer = writer.id}, give)) {
    return false;
  }
  writer.blocks = wanted;
  return true;
}

void Client::commit(const WriterHandle& writer, bool stay_open) {
  const std::uint64_t used = writer.blocks - std::min(writer.blocks, spare());
  if (writer.part && !stay_open) {
    commit_part(writer, used);
  } else {
    const model::Contents contents{used, used * kBlockBytes};
    send(request::Commit{writer.handle, used, contents.bytes, stay_open},
         {writer.bucket, {writer.key}, writer.id}, [&](const Answer& answer) {
           return rig_.model.commit(writer.id, contents, stay_open, heard_of_quota(answer));
         });
  }
  if (!rig_.model.writers.contains(writer.id)) rig_.clients.open_writers.erase(writer.handle);
}

void Client::commit_part(const WriterHandle& writer, std::uint64_t used) {
  const std::uint64_t part = writer.part.value_or(0);
  const request::CommitPart commit{
      {writer.upload, part, part_bytes()}, writer.handle, used, "etag-" + writer.handle};
  const bool committed =
      send(commit, {writer.bucket, {}, writer.id, writer.upload.handle, as_part(part)},
           [&](const Answer& answer) {
             return rig_.model.commit_part(writer.id, {used, part_bytes()}, commit.etag,
                                           heard_of_quota(answer));
           });
  if (!committed) return;
  for (auto& [name, handle] : rig_.clients.uploads) {
    if (handle.upload == writer.upload) handle.etags[part] = commit.etag;
  }
}

void Client::make_directory() {
  const Path path(event_.arguments[0]);
  send(request::MakeDirectory{path.bucket, path.key}, {path.bucket, {path.key}},
       [&](const Answer& answer) {
         return rig_.model.make_directory(path.bucket, path.key, heard_of_quota(answer));
       });
}

void Client::recover_lease() {
  const Path path(event_.arguments[0]);
  const bool force = event_.option("force") == "on";
  send(request::RecoverLease{path.bucket, path.key, force}, {path.bucket, {path.key}},
       [&](const Answer&) { return rig_.model.recover_lease(path.bucket, path.key, force); });
}

// The model stands in for the data nodes, which tell a real client how much was written.
void Client::commit_recovery() {
  const Path path(event_.arguments[0]);
  const std::optional<model::WriterId> id = rig_.model.lease_holder(path.bucket, path.key);
  std::uint64_t used = 0;
  if (id) {
    const model::Writer& writer = rig_.model.writers.at(*id);
    used = std::min<std::uint64_t>(writer.blocks.size(),
                                   writer.published + event_.number("blocks", 0));
  }
  const model::Contents contents{used, used * kBlockBytes};
  const bool closed = send(
      request::CommitRecovery{path.bucket, path.key, used, contents.bytes},
      {path.bucket, {path.key}, id.value_or(model::WriterId())}, [&](const Answer& answer) {
        return rig_.model.commit_recovery(path.bucket, path.key, contents, heard_of_quota(answer));
      });
  if (!closed) return;
  rig_.probe(seen::kLeaseRecovered);
  WriterIds& open = rig_.clients.open_writers;
  const auto ended =
      std::find_if(open.begin(), open.end(), [&](const auto& each) { return each.second == id; });
  if (ended != open.end()) open.erase(ended);
}

void Client::start_upload() {
  const Path path(event_.arguments[0]);
  std::string handle;
  const bool started =
      send(request::StartUpload{path.bucket, path.key}, {path.bucket}, [&](const Answer& answer) {
        handle = answer.handle;
        return rig_.model.start_upload(handle, path.bucket, path.key, heard_of_quota(answer));
      });
  if (started) rig_.clients.uploads[event_.arguments[1]] = {{path.bucket, path.key, handle}};
}

void Client::complete_upload() {
  const UploadHandle& handle = named_upload();
  const Upload& upload = handle.upload;
  request::CompleteUpload complete{upload, {}};
  if (event_.arguments.size() > 1) {
    for (const std::uint64_t number : to_numbers(event_.arguments[1])) {
      const auto known = handle.etags.find(number);
      std::string etag = known == handle.etags.end() ? "" : known->second;
      if (number == limit_of(event_, "stale")) etag = "stale";
      complete.parts.push_back({as_part(number), std::move(etag)});
    }
  }
  std::optional<std::string> etag;
  const bool completed =
      send(complete, {upload.bucket, {upload.key}, {}, upload.handle}, [&](const Answer& answer) {
        etag = answer.etag;
        return rig_.model.complete_upload(upload.handle, complete.parts, heard_of_quota(answer));
      });
  // A finding names these words in `# through:`.
  if (const model::Bucket* home = rig_.model.bucket(upload.bucket);
      rig_.chronicle && !completed && home != nullptr && !home->tree.parent(upload.key)) {
    rig_.recorder.note("it is refused, and its directory is missing");
  }
  if (!completed || !etag) return;
  if (const std::string expected = model::etag_of(complete.parts); *etag != expected) {
    rig_.fail(
        kReadMatchesModel,
        fmt::format("the ETag of {} differs from the model", path_text(upload.bucket, upload.key)),
        {"Expected: " + expected, "Actual:   " + shown(*etag),
         fmt::format("The completion lists {} of the upload's {}, and only those make the ETag.",
                     complete.parts.size(), counted(handle.etags.size(), "part"))});
  }
}

void Client::abort_upload() {
  const Upload& upload = named_upload().upload;
  send(request::AbortUpload{upload}, {.bucket = upload.bucket, .upload = upload.handle},
       [&](const Answer&) { return rig_.model.abort_upload(upload.handle); });
}

std::string Client::finish() {
  check_quota(rig_, bucket_);
  return std::string(status_);
}

}  // namespace reclaimsim::om
