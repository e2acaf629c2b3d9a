#include "properties/rocksdb/clients/search.h"

#include "properties/rocksdb/clients/calls.h"
#include "properties/rocksdb/events/operation.h"
#include "properties/rocksdb/search/generator.h"

namespace reclaimsim::rocksdb_subject {
namespace {

// A race needs two calls at once, so the rare kinds come oftener than for one client.
std::vector<kit::Weight> weights_for_clients() {
  constexpr std::uint32_t kLeast = 4;
  std::vector<kit::Weight> weights = operations().weights();
  for (std::size_t index = 0; index < weights.size(); ++index) {
    const EventSpec& spec = operations().all()[index].spec;
    if (spec.role == EventSpec::Role::fault) {
      weights[index].usual = 1;
    } else {
      weights[index].usual =
          find_client_call(spec.word) != nullptr ? std::max(weights[index].usual, kLeast) : 0;
    }
  }
  return weights;
}

}  // namespace

Focus threads_focus() {
  return {.name = "threads",
          .summary =
              "two to four clients beside RocksDB's own threads; counts the calls that began while "
              "another was under way",
          .rows = client_call_kinds(),
          .columns = client_call_kinds()};
}

Values draw_settings_for_clients(Choices& choices) {
  Values settings = draw_settings(choices);
  settings["clients"] = choices.one_of({"2", "3", "3", "4"});
  for (const char* name : {"after_error", "backup_sharing"}) settings.erase(name);
  const auto is = [&](const char* name, std::string_view word) {
    return settings.contains(name) && settings.at(name) == word;
  };
  if (is("write_path", "unordered")) settings.erase("write_path");
  if (is("audit", "operands")) settings.erase("audit");

  // What only threads can do: memtables fill, writes stall, and jobs split.
  if (choices.one_in(3)) settings["write_buffer_size"] = "65536";
  if (choices.one_in(4)) settings["max_write_buffer_number"] = choices.one_of({"2", "3"});
  if (choices.one_in(4) && !settings.contains("compaction_style") && !is("num_levels", "1")) {
    settings["level0_slowdown_writes_trigger"] = "5";
    settings["level0_stop_writes_trigger"] = "6";
  }
  if (choices.one_in(4)) settings["max_subcompactions"] = "3";
  if (choices.one_in(4)) settings["allow_concurrent_memtable_write"] = "false";
  // By default each new version starts fifteen threads, which mostly find nothing to do.
  if (!choices.one_in(16)) settings["max_file_opening_threads"] = "1";
  if (choices.one_in(8)) settings["limit_rate"] = "true";
  return settings;
}

Generator make_client_generator(const SharedRig& rig, Choices& swarm) {
  const auto held = [&rig](std::string_view kind) {
    if (kind == "family") return names_of(rig.families);
    if (kind == "snapshot") return names_of(rig.snapshots);
    if (kind == "iterator") return names_of(rig.iterators);
    return kind == "transaction" ? names_of(rig.transactions) : Names();
  };
  return [&rig, draw = make_generator({&rig.config, held}, weights_for_clients(), swarm)](
             Choices& choices) {
    Event event = draw(choices);
    const ClientCall* const call = find_client_call(event.word);
    std::erase_if(event.options, [&](const auto& option) {
      return call != nullptr ? !call->takes(option.first) : option.first == "without";
    });
    if (call == nullptr) return event;
    const std::vector<Client> idle = rig.clients.idle();
    const Client client =
        idle.empty() ? Client{1 + choices.below(rig.clients.size())} : choices.pick(idle);
    if (client != Client{1})
      event.options["client"] = std::to_string(static_cast<std::size_t>(client));
    return event;
  };
}

}  // namespace reclaimsim::rocksdb_subject
