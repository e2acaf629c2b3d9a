#include "properties/vsst/remote/remote_target.h"

#include <fmt/core.h>

#include <array>
#include <utility>

#include "properties/vsst/remote/shape.h"
#include "properties/vsst/remote/wire.h"
#include "properties/vsst/target/words.h"
#include "reclaimsim/disk.h"

namespace reclaimsim::vsst {
namespace {

using nlohmann::json;

json reading(const Reader& reader, json request = {}) {
  if (reader.kind == Reader::Kind::snapshot) request["snapshot"] = wire::text(reader.name);
  if (reader.kind == Reader::Kind::checkpoint) request["checkpoint"] = wire::text(reader.name);
  return request;
}

json naming(const std::string& name, json request = {}) {
  request["name"] = wire::text(name);
  return request;
}

std::vector<model::Row> rows_at(const json& answer, const char* member) {
  std::vector<model::Row> rows;
  if (!answer.contains(member)) return rows;
  for (const json& pair : answer[member]) rows.push_back(wire::row_in(pair));
  return rows;
}

class Asking final : public RemoteTarget {
 public:
  using RemoteTarget::RemoteTarget;

  Result write(const model::Change& change, bool sync) override {
    return call("write", {{"mutations", wire::mutations(change)}, {"sync", sync}});
  }

  Result ingest(const Ingestion& ingestion) override {
    return call("ingest", wire::ingestion(ingestion));
  }

  Result prepare(const Ingestion& ingestion) override {
    if (!ingestion.excise || !ingestion.excise->empty()) ++prepared_;
    return call("prepare", wire::ingestion(ingestion));
  }

  Answer<std::vector<std::optional<std::string>>> get(
      const Reader& reader, const std::vector<std::string>& keys) override {
    json request = reading(reader);
    for (const std::string& key : keys) request["keys"].push_back(wire::text(key));
    std::vector<std::optional<std::string>> values(keys.size());
    Result result = call("get", std::move(request), [&](const json& answer) {
      if (!keys.empty() && answer.at("values").size() < keys.size())
        adapter_.malformed("its `values` are fewer than the keys");
      for (std::size_t index = 0; index < keys.size(); ++index) {
        const json& value = answer.at("values").at(index);
        if (!value.is_null()) values[index] = wire::text_in(value);
      }
    });
    return {std::move(result), std::move(values)};
  }

  Answer<Scan> scan(const Reader& reader, const model::Range& range) override {
    Scan rows;
    Result result = call("scan", reading(reader, wire::range(range)), [&](const json& answer) {
      rows = {rows_at(answer, "rows"), rows_at(answer, "backward")};
    });
    return {std::move(result), std::move(rows)};
  }

  Result take(const Reader& copy, const model::Range& span) override {
    const bool is_snapshot = copy.kind == Reader::Kind::snapshot;
    if (is_snapshot) holdings_.open(copy, {});
    return call(is_snapshot ? "snapshot" : "checkpoint", naming(copy.name, wire::range(span)));
  }

  Result prepare_checkpoint(const std::string& name) override {
    return call("prepare-checkpoint", naming(name));
  }

  Result open_remains(const std::string& checkpoint) override {
    if (can(kOpensRemains)) return call("open-remains", naming(checkpoint));
    Recorder::unchecked(
        "recovers",
        "`can` lacks `open-remains`, so what an interrupted checkpoint left is not opened");
    return {};
  }

  Result open_iterator(const std::string& name, const Reader& source,
                       const model::Range& bounds) override {
    holdings_.open({Reader::Kind::iterator, name}, source);
    return call("iterator", naming(name, reading(source, wire::range(bounds))));
  }

  Result set_bounds(const std::string& iterator, const model::Range& bounds) override {
    return call("bounds", naming(iterator, wire::range(bounds)));
  }

  Answer<std::vector<std::optional<model::Row>>> move(
      const std::string& iterator, const std::vector<model::Move>& moves) override {
    json request = naming(iterator);
    request["moves"] = wire::moves(moves);
    std::vector<std::optional<model::Row>> rows(moves.size());
    Result result = call("move", std::move(request), [&](const json& answer) {
      if (!moves.empty() && answer.at("rows").size() < moves.size())
        adapter_.malformed("its `rows` are fewer than the moves");
      for (std::size_t index = 0; index < moves.size(); ++index) {
        const json& pair = answer.at("rows").at(index);
        if (!pair.is_null()) rows[index] = wire::row_in(pair);
      }
    });
    return {std::move(result), std::move(rows)};
  }

  Result release(const Reader& reader) override {
    // In the order of Reader::Kind.
    constexpr std::array kOperations = {"", "delete-snapshot", "delete-checkpoint", "close"};
    holdings_.close(reader);
    return call(kOperations.at(static_cast<std::size_t>(reader.kind)), naming(reader.name));
  }

  Result flush() override {
    Result result = call("flush");
    holdings_.flushed();
    return result;
  }

  Answer<Did> start_compaction(std::size_t level, const model::Range& range) override {
    json request = wire::range(range);
    request["level"] = level;
    if (is_emptied_) request["emptied"] = true;
    return call_for_step("start-compaction", std::move(request));
  }

  Answer<Did> step(Service service) override {
    return call_for_step("step", {{"service", shown_service(service)}});
  }

  Answer<Did> step_own(const std::string& service) override {
    return call_for_step("step", {{"service", service}});
  }

  void fault(const Event& crash_or_fault) override {
    if (disk_) {
      disk_->heal();  // of an error that the system has not noticed, or no other could strike
      apply_fault_event(*disk_, crash_or_fault);
      return follow_disk(false);
    }
    json request = {
        {"kind", crash_or_fault.arguments.empty() ? "kill" : crash_or_fault.argument(0)},
        {"tear", crash_or_fault.number("tear", 0)},
        {"times", crash_or_fault.number("times", 0)}};
    const std::string_view reorder = crash_or_fault.option("reorder");
    if (reorder == "names" || reorder == "all") request["any-names"] = true;
    if (reorder == "sectors" || reorder == "all") {
      constexpr std::uint64_t kSectorBytes = 512;
      request["sector"] = crash_or_fault.number("sector", kSectorBytes);
    }
    if (crash_or_fault.word == "fault") request["after"] = crash_or_fault.number("after", 0);
    call_for_nothing("fault", std::move(request));
  }

  void disarm() override {
    if (!disk_) return call_for_nothing("disarm", {});
    disk_->disarm();
    // A system may keep an error to itself, and fail a later request for it.
    follow_disk(true);
  }
};

}  // namespace

std::unique_ptr<Target> open_remote_target(Adapter& adapter, const Offer& offer, const Setup& setup,
                                           Recorder& recorder) {
  return std::make_unique<Asking>(adapter, offer, setup, recorder);
}

RemoteTarget::RemoteTarget(Adapter& adapter, const Offer& offer, const Setup& setup,
                           Recorder& recorder)
    : adapter_(adapter), offer_(offer), recorder_(recorder) {
  if (checked_answer(adapter_, adapter_.open(setup)).contains("storage-error"))
    adapter_.malformed("no empty store opens");
  disk_ = adapter_.disk();
  if (!disk_) return;
  for (const auto& file : disk_->file_sizes()) bytes_when_new_ += file.second;
}

// Each opening may write as much as the first, and a manifest grows with the work that it records.
std::optional<std::uint64_t> RemoteTarget::most_bytes_when_empty() const {
  constexpr std::uint64_t kAlwaysSpare = 4096;
  constexpr std::uint64_t kSpareForEachOperation = 200;
  constexpr std::uint64_t kMostSpare = std::uint64_t{1} << 40U;
  if (!disk_ || !offer_.can_collect()) return std::nullopt;
  return bytes_when_new_ * (restarts_ + 1) + kAlwaysSpare +
         kSpareForEachOperation * disk_->operations() + std::min(offer_.spare_bytes(), kMostSpare);
}

Answer<Restart> RemoteTarget::restart() {
  Answer<Restart> whole;
  holdings_.restarted();
  do {
    if (lost_power_) whole.value.loss = Loss::power;
    if (disk_) halt_ = Halt::none;
    ++restarts_;
    Result result = call("restart");
    whole.value.loss = std::max(whole.value.loss, adapter_.outage().loss);
    result.applied += whole.result.applied;
    result.unsure += whole.result.unsure;
    whole.result = std::move(result);
    whole.value.was_struck |= halt_ != Halt::none;
    prepared_ = 0;
  } while (halt_ != Halt::none);
  return whole;
}

Changes RemoteTarget::take_changes(bool /*thorough*/) {
  holdings_.tell(untold_);
  return std::exchange(untold_, {});
}

std::vector<Deed> RemoteTarget::whereabouts(const Reader& reader, const std::string& key) const {
  if (reader.kind == Reader::Kind::checkpoint || (disk_ && !has_shown_tables_)) return {};
  std::vector<std::string> tables;
  Topic topic;
  for (const auto& level : holdings_.latest().levels) {
    for (const TableInfo& table : level) {
      if (!table.bounds.holds(key)) continue;
      tables.push_back(shown_table(table));
      topic.files.insert(table.file);
    }
  }
  return {{fmt::format("In the latest version, {} lies within the bounds of {}.", shown_key(key),
                       tables.empty() ? "no table" : listed(tables)),
           std::move(topic)}};
}

}  // namespace reclaimsim::vsst
