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

Field text_field(std::string name) {
  Field field = name_field(std::move(name));
  field.may_be_empty = true;
  return field;
}

// With `cursor`, only the first page is read now.
template <typename Listing>
std::string begin_listing(Rig& rig, const Event& event, Listing listing,
                          std::string (Reading::*read)(Listing)) {
  Reading reading(rig);
  if (!event.options.contains("cursor")) return (reading.*read)(std::move(listing));
  return reading.page(rig.clients.cursors[text_of(event, "cursor")] = Cursor{std::move(listing)});
}

std::string run_next_page(Rig& rig, const Event& event) {
  const auto found = rig.clients.cursors.find(event.arguments[0]);
  if (found == rig.clients.cursors.end()) return "no such cursor";
  rig.probe(seen::kListingResumed);
  return Reading(rig).page(found->second);
}

std::string run_list(Rig& rig, const Event& event) {
  return begin_listing(
      rig, event,
      request::List{event.arguments[0], text_of(event, "in"), text_of(event, "prefix"),
                    text_of(event, "after"), limit_of(event, "max"), text_of(event, "delimiter")},
      &Reading::list);
}

std::string run_diff(Rig& rig, const Event& event) {
  return Reading(rig).diff({event.arguments[0], event.arguments[1], event.arguments[2]});
}

std::string run_list_parts(Rig& rig, const Event& event) {
  return begin_listing(
      rig, event,
      request::ListParts{handle_named(rig.clients.uploads, event.arguments[0]).upload,
                         event.number("after", 0), limit_of(event, "max")},
      &Reading::parts);
}

std::string run_list_uploads(Rig& rig, const Event& event) {
  return begin_listing(rig, event,
                       request::ListUploads{.bucket = event.arguments[0],
                                            .most = limit_of(event, "max"),
                                            .prefix = text_of(event, "prefix"),
                                            .delimiter = text_of(event, "delimiter"),
                                            .after_key = text_of(event, "after")},
                       &Reading::uploads);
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

Event draw_get(Drawer& draw) {
  Event event{"get", {draw.path(draw.any_key())}};
  if (!draw.bucket->snapshots.empty() && draw.choices.one_in(2))
    event.options["in"] = draw.snapshot_name();
  return event;
}

// Prefixes, markers and delimiters are pieces of keys, and may be empty.
void vary_bounds(Drawer& draw, Event& listing) {
  for (const char* bound : {"prefix", "after"}) {
    const std::string& key = draw.any_key();
    if (draw.choices.one_in(2))
      listing.options[bound] = key.substr(0, draw.choices.between(0, key.size()));
  }
  if (!draw.rig.can("s3-listing") || !draw.choices.one_in(2)) return;
  const std::string& key = draw.any_key();
  const std::uint64_t start = draw.choices.below(key.size());
  listing.options["delimiter"] =
      draw.choices.one_in(3) ? key.substr(start, draw.choices.below(3)) : "/";
}

void vary_page_size(Drawer& draw, Event& listing) {
  if (draw.choices.one_in(2))
    listing.options["max"] = draw.choices.one_of({"1", "2", "1", "2", "0"});
}

Event draw_list(Drawer& draw) {
  Event event{"list", {draw.bucket_name}};
  if (!draw.bucket->snapshots.empty() && !draw.choices.one_in(3))
    event.options["in"] = draw.snapshot_name();
  if (!draw.choices.one_in(3)) return event;
  vary_bounds(draw, event);
  vary_page_size(draw, event);
  return event;
}

Event draw_next_page(Drawer& draw) {
  const std::string name = draw.choices.one_of({"c1", "c1", "c2"});
  if (draw.rig.clients.cursors.contains(name) && !draw.choices.one_in(3))
    return {"next-page", {name}};
  Event event{"list", {draw.bucket_name}};
  if (!draw.rig.model.uploads.empty() && draw.choices.one_in(2)) {
    event = draw.choices.one_in(2) ? draw.event("mpu-list") : draw.event("mpu-parts");
    if (event.word == "mpu-start") return event;
  } else {
    if (!draw.bucket->snapshots.empty() && draw.choices.one_in(3))
      event.options["in"] = draw.snapshot_name();
    if (!draw.choices.one_in(3)) vary_bounds(draw, event);
  }
  event.options["max"] = draw.choices.one_of({"1", "2"});
  event.options["cursor"] = name;
  return event;
}

Event draw_diff(Drawer& draw) {
  const std::vector<model::Snapshot>& snapshots = draw.bucket->snapshots;
  if (draw.careless())
    return {"diff", {draw.bucket_name, draw.snapshot_name(), draw.snapshot_name()}};
  if (snapshots.size() < 2) return draw.event("snapshot");
  const std::uint64_t later = draw.choices.between(1, snapshots.size() - 1);
  return {"diff",
          {draw.bucket_name, snapshots[draw.choices.below(later)].name, snapshots[later].name}};
}

Event draw_list_parts(Drawer& draw) {
  const std::optional<std::string> upload = draw.upload_name();
  if (!upload) return draw.event("mpu-start");
  Event event{"mpu-parts", {*upload}};
  vary_page_size(draw, event);
  if (draw.choices.one_in(4)) event.options["after"] = draw.part_number();
  return event;
}

Event draw_list_uploads(Drawer& draw) {
  Event event{"mpu-list", {draw.bucket_name}};
  if (draw.rig.can("s3-listing") && draw.choices.one_in(2)) vary_bounds(draw, event);
  vary_page_size(draw, event);
  return event;
}

Event draw_reader(Drawer& draw) {
  const std::string name = draw.choices.one_of({"r1", "r2"});
  if (draw.rig.clients.readers.contains(name))
    return {draw.choices.one_of({"read", "close-reader"}), {name}};
  if (draw.bucket->snapshots.empty()) return draw.event("snapshot");
  return {"open-reader", {draw.bucket_name, draw.snapshot_name(), name}};
}

}  // namespace

std::vector<Operation> read_operations() {
  constexpr auto kRequest = EventSpec::Role::request;
  const Field bucket = name_field("B");
  const Field in = name_field("in");
  const Field most = number_field("max", 0, kMostCount);
  const Field prefix = text_field("prefix");
  const Field delimiter = text_field("delimiter");
  const Field after = text_field("after");
  const Field cursor = name_field("cursor");
  const Field reader = name_field("R");
  return {
      {{"get", {path_field("B/KEY")}, {in}, kRequest, "read a key, live or `in` a snapshot"},
       run_get,
       {3},
       draw_get},
      {{"list",
        {bucket},
        {in, prefix, delimiter, after, most, cursor},
        kRequest,
        "list keys and directories at every depth, live or `in` a snapshot"},
       run_list,
       {5},
       draw_list},
      {{"diff",
        {bucket, name_field("NAME"), name_field("LATER")},
        {},
        kRequest,
        "the changes from one snapshot to a later one"},
       run_diff,
       {12, Topic::diffs},
       draw_diff},
      {{"mpu-parts",
        {name_field("U")},
        {number_field("after", 0, kMostCount), most, cursor},
        kRequest,
        "list an upload's parts, in pages of `max`"},
       run_list_parts,
       {4, Topic::uploads},
       draw_list_parts},
      {{"mpu-list",
        {bucket},
        {prefix, delimiter, after, most, cursor},
        kRequest,
        "list a bucket's uploads, in pages of `max`"},
       run_list_uploads,
       {3, Topic::uploads},
       draw_list_uploads},
      {{"next-page",
        {name_field("C")},
        {},
        kRequest,
        "read on in the listing that was begun with `cursor=C`"},
       run_next_page,
       {4},
       draw_next_page},
      {{"open-reader",
        {bucket, name_field("NAME"), reader},
        {},
        kRequest,
        "hold a snapshot open, until `close-reader`, a crash or `settle`"},
       run_open_reader,
       {12, Topic::readers},
       draw_reader,
       [](const Event& made) { return Event{"close-reader", {made.arguments[2]}}; }},
      {{"read", {reader}, {}, kRequest, "list the snapshot that a reader holds"}, run_read},
      {{"close-reader", {reader}, {}, kRequest, "let go of it"}, run_close_reader},
  };
}

}  // namespace reclaimsim::om
