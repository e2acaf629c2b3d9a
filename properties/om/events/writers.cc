// Requests that write blocks: whole keys, keys held open, their recovery, and multipart uploads.
#include "properties/om/events/client.h"
#include "properties/om/events/operation.h"

namespace reclaimsim::om {
namespace {

std::string run_put(Rig& rig, const Event& event) {
  Client client(rig, event);
  WriterHandle writer;
  const bool opened = event.word == "put" ? client.open_key(writer, client.blocks() * kBlockBytes)
                                          : client.open_part(writer);
  if (opened && client.allocate(writer, client.blocks() + client.spare())) {
    client.commit(writer, false);
  }
  return client.finish();
}

std::string run_open(Rig& rig, const Event& event) {
  Client client(rig, event);
  WriterHandle writer;
  if (event.word == "open" ? client.open_key(writer, 0) : client.open_part(writer)) {
    client.allocate(writer, client.blocks());
    rig.clients.writers[event.arguments.back()] = std::move(writer);
  }
  return client.finish();
}

std::string run_allocate(Rig& rig, const Event& event) {
  Client client(rig, event);
  WriterHandle writer = handle_named(rig.clients.writers, event.arguments[0]);
  if (client.allocate(writer, client.blocks())) {
    rig.clients.writers[event.arguments[0]] = std::move(writer);
  }
  return client.finish();
}

std::string run_commit(Rig& rig, const Event& event) {
  Client client(rig, event);
  client.commit(handle_named(rig.clients.writers, event.arguments[0]), event.word == "hsync");
  return client.finish();
}

template <void (Client::*request)()>
std::string run_one(Rig& rig, const Event& event) {
  Client client(rig, event);
  (client.*request)();
  return client.finish();
}

}  // namespace

std::vector<Operation> writer_operations() {
  constexpr auto kRequest = EventSpec::Role::request;
  const Field key = path_field("B/KEY");
  const Field writer = name_field("W");
  const Field upload = name_field("U");
  const Field number = number_field("N", 0, kMostCount);
  const Field blocks = number_field("blocks", 0, kMostBlocks);
  const Field spare = number_field("spare", 0, kMostBlocks);
  const Field bytes = number_field("bytes", 0, kMostBytes);
  Field parts = numbers_field("PARTS", 0, kMostCount);
  parts.count = Field::Count::optional;
  return {
      {{"put",
        {key},
        {blocks, spare},
        kRequest,
        "open, allocate `blocks` (1) and `spare` unused ones (0), and commit"},
       run_put},
      {{"open", {key, writer}, {blocks}, kRequest, "open a key as writer W, with `blocks` (1)"},
       run_open},
      {{"allocate",
        {writer},
        {number_field("blocks", 1, kMostBlocks)},
        kRequest,
        "give a writer more blocks (1)"},
       run_allocate},
      {{"hsync",
        {writer},
        {spare},
        kRequest,
        "publish all but the last `spare` blocks, and stay open"},
       run_commit},
      {{"close",
        {writer},
        {spare, bytes},
        kRequest,
        "commit all but the last `spare` blocks; `bytes` is a part's size"},
       run_commit},
      {{"recover-lease",
        {key},
        {choice_field("force", {"off", "on"})},
        kRequest,
        "shut out the writer of an hsynced file; `force` even one that is active"},
       run_one<&Client::recover_lease>},
      {{"recover-close",
        {key},
        {blocks},
        kRequest,
        "close an hsynced file for its writer, with up to `blocks` (0) that it had not published"},
       run_one<&Client::commit_recovery>},
      {{"mpu-start", {key, upload}, {}, kRequest, "start an upload, and call it U"},
       run_one<&Client::start_upload>},
      {{"mpu-part",
        {upload, number},
        {blocks, spare, bytes},
        kRequest,
        "write and commit part N, of 1 block and 5 MiB unless told otherwise"},
       run_put},
      {{"mpu-open",
        {upload, number, writer},
        {blocks},
        kRequest,
        "open part N as writer W, for `close` to commit"},
       run_open},
      {{"mpu-complete",
        {upload, parts},
        {number_field("stale", 0, kMostCount)},
        kRequest,
        "make a key of the listed parts; part `stale` is listed with a wrong ETag"},
       run_one<&Client::complete_upload>},
      {{"mpu-abort", {upload}, {}, kRequest, "abort an upload"}, run_one<&Client::abort_upload>},
  };
}

}  // namespace reclaimsim::om
