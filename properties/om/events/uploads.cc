// Requests of multipart uploads.
#include "properties/om/events/client.h"

namespace reclaimsim::om {
namespace {

Event draw_start_upload(Drawer& draw) {
  if (draw.rig.model.uploads.size() >= kMostUnfinished)
    return draw.drain_store().value_or(Event{"settle"});
  return {"mpu-start", {draw.path(draw.any_key()), draw.choices.one_of({"u1", "u2", "u3"})}};
}

Event draw_part(Drawer& draw) {
  const std::optional<std::string> upload = draw.upload_name();
  if (!upload) return draw.event("mpu-start");
  Event event{"mpu-part", {*upload, draw.part_number()}};
  if (draw.choices.one_in(4)) event.options["blocks"] = "2";
  if (draw.choices.one_in(5)) event.options["spare"] = "1";
  if (draw.choices.one_in(6)) {
    event.options["bytes"] =
        std::to_string(draw.choices.one_of<std::uint64_t>({0, kPartBytes - 1, 2 * kPartBytes}));
  }
  if (event.option("bytes") == "0" && !event.options.contains("blocks"))
    event.options["blocks"] = "0";
  return event;
}

Event draw_open_part(Drawer& draw) {
  const WriterHandle& last = handle_named(draw.rig.clients.writers, "w3");
  if (draw.rig.model.writers.contains(last.id) && !draw.choices.one_in(4)) {
    return {"close", {"w3"}};
  }
  if (draw.rig.model.writers.size() >= kMostUnfinished)
    return draw.drain_store().value_or(Event{"settle"});
  const std::optional<std::string> upload = draw.upload_name();
  return upload ? Event{"mpu-open", {*upload, draw.part_number(), "w3"}} : draw.event("mpu-start");
}

Event draw_complete_upload(Drawer& draw) {
  const std::optional<std::string> upload = draw.upload_name();
  if (!upload) return draw.event("mpu-start");
  std::vector<std::string> numbers;
  const bool omits = draw.choices.one_in(2);
  for (const auto& [number, etag] : handle_named(draw.rig.clients.uploads, *upload).etags) {
    if (!omits || draw.choices.one_in(2)) numbers.push_back(std::to_string(number));
  }
  Event event{"mpu-complete", {*upload}};
  if (draw.careless()) {
    numbers.push_back(draw.part_number());
  } else if (numbers.empty()) {
    return draw.careless() ? event : draw.event("mpu-part");
  }
  if (draw.careless()) event.options["stale"] = draw.choices.pick(numbers);
  std::string list;
  for (const std::string& number : numbers) list += (list.empty() ? "" : ",") + number;
  event.arguments.push_back(std::move(list));
  return event;
}

Event draw_abort_upload(Drawer& draw) {
  const std::optional<std::string> upload = draw.upload_name();
  return upload ? Event{"mpu-abort", {*upload}} : draw.event("mpu-start");
}

}  // namespace

std::vector<Operation> upload_operations() {
  constexpr auto kRequest = EventSpec::Role::request;
  const Field blocks = number_field("blocks", 0, kMostBlocks);
  const Field upload = name_field("U");
  const Field number = number_field("N", 0, kMostCount);
  Field parts = numbers_field("PARTS", 0, kMostCount);
  parts.count = Field::Count::optional;
  return {
      {{"mpu-start", {path_field("B/KEY"), upload}, {}, kRequest, "start an upload, and call it U"},
       run_one<&Client::start_upload>,
       {6, Topic::uploads},
       draw_start_upload,
       [](const Event& made) { return Event{"mpu-abort", {made.arguments[1]}}; }},
      {{"mpu-part",
        {upload, number},
        {blocks, number_field("spare", 0, kMostBlocks), number_field("bytes", 0, kMostBytes)},
        kRequest,
        "write and commit part N, of 1 block and 5 MiB unless told otherwise"},
       run_put,
       {30, Topic::uploads},
       draw_part},
      {{"mpu-open",
        {upload, number, name_field("W")},
        {blocks},
        kRequest,
        "open part N as writer W, for `close` to commit"},
       run_open,
       {8, Topic::uploads},
       draw_open_part},
      {{"mpu-complete",
        {upload, parts},
        {number_field("stale", 0, kMostCount)},
        kRequest,
        "make a key of the listed parts; part `stale` is listed with a wrong ETag"},
       run_one<&Client::complete_upload>,
       {12, Topic::uploads},
       draw_complete_upload},
      {{"mpu-abort", {upload}, {}, kRequest, "abort an upload"},
       run_one<&Client::abort_upload>,
       {3, Topic::uploads},
       draw_abort_upload},
  };
}

}  // namespace reclaimsim::om
