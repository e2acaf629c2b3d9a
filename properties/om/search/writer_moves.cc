#include <algorithm>

#include "properties/om/events/operation.h"
#include "properties/om/search/moves.h"

namespace reclaimsim::om {
namespace {

// Beyond this many, the abandoned are cleared out, so that a long run does not slow down.
constexpr std::size_t kMostUnfinished = 6;

}  // namespace

// A revoked writer is still open as far as its client knows.
std::optional<std::string> Moves::writer_name() {
  if (careless()) return choices_.one_of({"w1", "w2", "w3"});
  std::vector<std::string_view> open;
  for (const auto& [name, handle] : rig_.clients.writers) {
    const auto found = rig_.model.writers.find(handle.id);
    if (found != rig_.model.writers.end() && (!found->second.revoked || choices_.one_in(3))) {
      open.push_back(name);
    }
  }
  return open.empty() ? std::nullopt : std::optional(std::string(choices_.pick(open)));
}

std::optional<std::string> Moves::upload_name() {
  if (careless()) return choices_.one_of({"u1", "u2", "u3"});
  std::vector<std::string_view> open;
  for (const auto& [name, handle] : rig_.clients.uploads) {
    if (rig_.model.upload(handle.upload.handle) != nullptr) open.push_back(name);
  }
  return open.empty() ? std::nullopt : std::optional(std::string(choices_.pick(open)));
}

std::string Moves::part_number() {
  if (careless()) return choices_.one_of({"0", "10001", "4"});
  return std::to_string(choices_.pick(names_.part_numbers));
}

Event Moves::open() {
  if (rig_.model.writers.size() >= kMostUnfinished) return drain_store().value_or(Event{"settle"});
  const std::string writer = choices_.one_of({"w1", "w2"});
  // On a key of its own a writer lives long enough to see snapshots and upgrades go by.
  Event event{"open", {path(choices_.one_in(2) ? any_key() : "log-" + writer), writer}};
  vary_blocks(event);
  return event;
}

Event Moves::allocate() {
  const std::optional<std::string> writer = writer_name();
  return writer ? Event{"allocate", {*writer}} : open();
}

Event Moves::hsync() {
  const std::optional<std::string> writer = writer_name();
  if (!writer) return open();
  Event event{"hsync", {*writer}};
  if (choices_.one_in(5)) event.options["spare"] = "1";
  return event;
}

Event Moves::close() {
  Event event = hsync();
  if (event.word == "hsync") event.word = "close";
  return event;
}

Event Moves::recover_lease() {
  std::vector<std::string_view> leased;
  for (const auto& [key, entry] : bucket_->tree.entries) {
    if (entry.writer && bucket_->tree.has_directories) leased.push_back(key);
  }
  const bool aimless = careless();
  if (leased.empty() && !aimless) return hsync();
  const std::string key = aimless ? any_key() : std::string(choices_.pick(leased));
  const std::optional<model::WriterId> holder = rig_.model.lease_holder(bucket_name_, key);
  const bool begun = holder && rig_.model.writers.at(*holder).lease == model::Lease::under_recovery;
  if (choices_.below(8) < (begun ? 7U : 1U))
    return {"recover-close", {path(key)}, {{"blocks", choices_.one_of({"0", "1"})}}};
  return {"recover-lease", {path(key)}, {{"force", choices_.one_of({"on", "off"})}}};
}

Event Moves::start_upload() {
  if (rig_.model.uploads.size() >= kMostUnfinished) return drain_store().value_or(Event{"settle"});
  return {"mpu-start", {path(any_key()), choices_.one_of({"u1", "u2", "u3"})}};
}

Event Moves::part() {
  const std::optional<std::string> upload = upload_name();
  if (!upload) return start_upload();
  Event event{"mpu-part", {*upload, part_number()}};
  if (choices_.one_in(4)) event.options["blocks"] = "2";
  if (choices_.one_in(5)) event.options["spare"] = "1";
  if (choices_.one_in(6)) {
    event.options["bytes"] =
        std::to_string(choices_.one_of<std::uint64_t>({0, kPartBytes - 1, 2 * kPartBytes}));
  }
  if (event.option("bytes") == "0" && !event.options.contains("blocks"))
    event.options["blocks"] = "0";
  return event;
}

Event Moves::open_part() {
  const WriterHandle& last = handle_named(rig_.clients.writers, "w3");
  if (rig_.model.writers.contains(last.id) && !choices_.one_in(4)) {
    return {"close", {"w3"}};
  }
  if (rig_.model.writers.size() >= kMostUnfinished) return drain_store().value_or(Event{"settle"});
  const std::optional<std::string> upload = upload_name();
  return upload ? Event{"mpu-open", {*upload, part_number(), "w3"}} : start_upload();
}

Event Moves::complete_upload() {
  const std::optional<std::string> upload = upload_name();
  if (!upload) return start_upload();
  std::vector<std::string> numbers;
  const bool omits = choices_.one_in(2);
  for (const auto& [number, etag] : handle_named(rig_.clients.uploads, *upload).etags) {
    if (!omits || choices_.one_in(2)) numbers.push_back(std::to_string(number));
  }
  Event event{"mpu-complete", {*upload}};
  if (careless()) {
    numbers.push_back(part_number());
  } else if (numbers.empty()) {
    return careless() ? event : part();
  }
  if (careless()) event.options["stale"] = choices_.pick(numbers);
  std::string list;
  for (const std::string& number : numbers) list += (list.empty() ? "" : ",") + number;
  event.arguments.push_back(std::move(list));
  return event;
}

Event Moves::abort_upload() {
  const std::optional<std::string> upload = upload_name();
  return upload ? Event{"mpu-abort", {*upload}} : start_upload();
}

Event Moves::list_parts() {
  const std::optional<std::string> upload = upload_name();
  if (!upload) return start_upload();
  Event event{"mpu-parts", {*upload}};
  vary_page_size(event);
  if (choices_.one_in(4)) event.options["after"] = part_number();
  return event;
}

Event Moves::list_uploads() {
  Event event{"mpu-list", {bucket_name_}};
  if (rig_.can("s3-listing") && choices_.one_in(2)) vary_bounds(event);
  vary_page_size(event);
  return event;
}

Event Moves::tick() { return {"tick", {choices_.one_of({"168", "720", "1", "167"})}}; }

}  // namespace reclaimsim::om
