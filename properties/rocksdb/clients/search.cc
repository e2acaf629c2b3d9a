#include "properties/rocksdb/clients/search.h"

#include "properties/rocksdb/clients/calls.h"
#include "properties/rocksdb/events/operation.h"
#include "properties/rocksdb/search/generator.h"

namespace reclaimsim::rocksdb_subject {
namespace {

// A race needs two calls at once, so the rare kinds come oftener than for one client.
std::vector<kit::Weight> weights_for_clients(const Config& config) {
  constexpr std::uint32_t kLeast = 4;
  std::vector<kit::Weight> weights = operations().weights();
  for (std::size_t index = 0; index < weights.size(); ++index) {
    const EventSpec& spec = operations().all()[index].spec;
    if (spec.role == EventSpec::Role::fault) {
      weights[index].usual =
          spec.word == "fault" && config.is("after_error", "resume") ? kLeast : 1;
    } else {
      weights[index].usual =
          find_client_call(spec.word) != nullptr ? std::max(weights[index].usual, kLeast) : 0;
    }
  }
  return weights;
}

// With only a few kinds of call, each comes beside each other one many times in a run.
void favour_a_few(std::vector<kit::Weight>& weights, const Config& config, Choices& swarm) {
  constexpr std::uint32_t kFavoured = 24;
  std::vector<std::size_t> calls;
  for (std::size_t index = 0; index < weights.size(); ++index) {
    const bool is_possible =
        config.transactional() || weights[index].topic != Feature::transactions;
    const EventSpec& spec = operations().all()[index].spec;
    // A call on a handle needs the one that makes it, so those come only in the other seeds.
    const bool needs_handle = !spec.arguments.empty() && (spec.arguments[0].name == "iterator" ||
                                                          spec.arguments[0].name == "snapshot");
    if (find_client_call(spec.word) != nullptr && is_possible && !needs_handle)
      calls.push_back(index);
    weights[index].usual = (weights[index].usual + 3) / 4;
  }
  for (const std::size_t index : kit::some_of(calls, swarm.between(2, 5), swarm)) {
    weights[index] = {kFavoured, Feature::core, kit::kVital};
  }
  weights[operations().index_of("put")].usual = kFavoured;
  // Or there would soon be no family left to drop, or none to create.
  kit::Weight& create = weights[operations().index_of("create-family")];
  kit::Weight& drop = weights[operations().index_of("drop-family")];
  create = drop = create.usual > drop.usual ? create : drop;
}

}  // namespace

Focus threads_focus() {
  return {.name = "threads",
          .summary =
              "two to four clients beside RocksDB's own threads; counts the calls that began while "
              "another was under way",
          .rows = client_call_kinds(),
          .columns = client_call_kinds(),
          .one_seed_in = 13};
}

Values draw_settings_for_clients(Choices& choices) {
  Values settings = draw_settings(choices);
  settings["clients"] = choices.one_of({"2", "3", "3", "4"});
  for (const char* name : {"backup_sharing", "timestamps", "wide_columns"}) settings.erase(name);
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
  if (is("after_error", "resume") && choices.one_in(2)) settings["recovers_by_itself"] = "true";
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
  std::vector<kit::Weight> weights = weights_for_clients(rig.config);
  if (!swarm.one_in(3)) favour_a_few(weights, rig.config, swarm);
  return [&rig, draw = make_generator({&rig.config, held}, weights, swarm)](Choices& choices) {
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
