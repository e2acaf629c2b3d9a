// Requests that change nothing.
#include "properties/om/checks/checks.h"
#include "properties/om/checks/reading.h"
#include "properties/om/events/operation.h"
#include "properties/om/state/probes.h"

namespace reclaimsim::om {
namespace {

std::string text_of(const Event& event, std::string_view option) {
  return std::string(event.option(option));
}

std::string run_get(Rig& rig, const Event& event) {
  const Path path(event.arguments[0]);
  return Reading(rig).get({path.bucket, text_of(event, "in"), path.key});
}

std::string run_list(Rig& rig, const Event& event) {
  return Reading(rig).list({event.arguments[0], text_of(event, "in"), text_of(event, "prefix"),
                            text_of(event, "after"), limit_of(event, "max")});
}

std::string run_diff(Rig& rig, const Event& event) {
  return Reading(rig).diff({event.arguments[0], event.arguments[1], event.arguments[2]});
}

std::string run_list_parts(Rig& rig, const Event& event) {
  return Reading(rig).parts({handle_named(rig.clients.uploads, event.arguments[0]).upload,
                             event.number("after", 0), limit_of(event, "max")});
}

std::string run_list_uploads(Rig& rig, const Event& event) {
  return Reading(rig).uploads({.bucket = event.arguments[0], .most = limit_of(event, "max")});
}

std::string run_close_reader(Rig& rig, const Event& event) {
  const auto found = rig.clients.readers.find(event.arguments.back());
  if (found == rig.clients.readers.end()) return "no such reader";
  rig.ask(request::CloseReader{found->second.handle});
  rig.clients.readers.erase(found);
  return "ok";
}

std::string run_open_reader(Rig& rig, const Event& event) {
  run_close_reader(rig, event);
  const request::OpenReader open{event.arguments[0], event.arguments[1]};
  return reply_of(rig.submit(open, {}, [&](const Answer& answer) -> model::Answer {
    const model::Bucket* bucket = rig.model.bucket(open.bucket);
    const model::Snapshot* snapshot = bucket ? bucket->snapshot(open.snapshot) : nullptr;
    if (snapshot == nullptr) return "no-such-snapshot";
    rig.clients.readers.emplace(event.arguments[2],
                                ReaderHandle{answer.handle, open.bucket, *snapshot});
    return model::kOk;
  }));
}

std::string run_read(Rig& rig, const Event& event) {
  const auto found = rig.clients.readers.find(event.arguments[0]);
  if (found == rig.clients.readers.end()) return "no such reader";
  const ReaderHandle& reader = found->second;
  const model::Bucket* bucket = rig.model.bucket(reader.bucket);
  if (bucket == nullptr || bucket->snapshot(reader.seen.name) == nullptr) {
    rig.probe(seen::kReaderOutlivesSnapshot);
  }
  return Reading(rig).through(reader);
}

}  // namespace

std::vector<Operation> read_operations() {
  constexpr auto kRequest = EventSpec::Role::request;
  const Field bucket = name_field("B");
  const Field in = name_field("in");
  const Field most = number_field("max", 1, kMostCount);
  const Field reader = name_field("R");
  return {
      {{"get", {path_field("B/KEY")}, {in}, kRequest, "read a key, live or `in` a snapshot"},
       run_get},
      {{"list",
        {bucket},
        {in, name_field("prefix"), name_field("after"), most},
        kRequest,
        "list keys and directories at every depth, live or `in` a snapshot"},
       run_list},
      {{"diff",
        {bucket, name_field("NAME"), name_field("LATER")},
        {},
        kRequest,
        "the changes from one snapshot to a later one"},
       run_diff},
      {{"mpu-parts",
        {name_field("U")},
        {number_field("after", 0, kMostCount), most},
        kRequest,
        "list an upload's parts, in pages of `max`"},
       run_list_parts},
      {{"mpu-list", {bucket}, {most}, kRequest, "list a bucket's uploads, in pages of `max`"},
       run_list_uploads},
      {{"open-reader",
        {bucket, name_field("NAME"), reader},
        {},
        kRequest,
        "hold a snapshot open, until `close-reader`, a crash or `settle`"},
       run_open_reader},
      {{"read", {reader}, {}, kRequest, "list the snapshot that a reader holds"}, run_read},
      {{"close-reader", {reader}, {}, kRequest, "let go of it"}, run_close_reader},
  };
}

}  // namespace reclaimsim::om
