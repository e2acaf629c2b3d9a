// The memory store behaves as RocksDB does: call by call, and under the whole server.
#include <fmt/core.h>

#include <array>

#include "impl/store/memory_storage.h"
#include "impl/store/rocks_storage.h"
#include "properties/om/subject.h"
#include "reclaimsim/disk.h"
#include "reclaimsim/run.h"
#include "tests/rapid_check.h"

namespace reclaimsim::om {
namespace {

using store::Access;
using store::Storage;

// A call that keeps the interface's contract, which returns all that it saw.
struct StorageCall {
  std::string name;
  std::function<std::string(Storage&)> make;
};

constexpr std::array kDatabasePaths = {"one/a", "one/ab", "two/a"};
constexpr std::array kFilePaths = {"one/a.yaml", "two/f"};

// Short, and of bytes at both ends of the order, so that many are prefixes of others.
std::string crowded_key(Choices& choices) {
  std::string key(choices.below(3), '\0');
  for (char& byte : key) byte = choices.one_of({'a', '\0', '/', '\xff'});
  return key;
}

store::Column any_column(Choices& choices) { return static_cast<store::Column>(choices.below(2)); }

StorageCall draw_write(Choices& choices, const std::string& path) {
  store::Batch batch;
  for (std::uint64_t count = choices.below(8); count > 0; --count) {
    batch.push_back({any_column(choices), crowded_key(choices), crowded_key(choices)});
    if (choices.one_in(3)) batch.back().value.reset();
  }
  return {"write " + path, [=](Storage& storage) {
            storage.open(path, storage.exists(path) ? Access::write : Access::create).write(batch);
            return "";
          }};
}

StorageCall draw_read(Choices& choices, const std::string& path) {
  const store::Column column = any_column(choices);
  const std::string prefix = crowded_key(choices);
  const std::string from = crowded_key(choices);
  const auto most = choices.one_of<std::size_t>({100, 1, 2});
  const auto read = [=](const store::Database& database) {
    std::string seen = database.get(column, from).value_or("none");
    std::size_t count = 0;
    database.scan(column, prefix, from, [&](std::string_view key, std::string_view value) {
      seen += fmt::format(", {}={}", key, value);
      return ++count < most;
    });
    return seen;
  };
  if (choices.one_in(2)) {
    return {"peek " + path, [=](Storage& storage) { return read(*storage.peek(path)); }};
  }
  return {"read " + path, [=](Storage& storage) { return read(storage.open(path, Access::read)); }};
}

StorageCall draw_tree_change(Choices& choices, const std::string& path) {
  const std::string other = choices.pick(kDatabasePaths);
  const std::string file = choices.pick(kFilePaths);
  const std::string contents = crowded_key(choices);
  const std::string verb =
      choices.one_of({"close", "checkpoint", "move", "remove", "replace-file", "remove-file"});
  return {fmt::format("{} ({}, {}, {})", verb, path, other, file), [=](Storage& storage) {
            if (verb == "close") storage.close(path);
            if (verb == "remove") storage.remove(path);
            if (verb == "replace-file") storage.replace_file(file, contents);
            if (verb == "remove-file") storage.remove(file);
            if (!storage.exists(path) || storage.exists(other)) return "";
            if (verb == "move") storage.move(path, other);
            if (verb == "checkpoint") {
              storage.open(path, Access::write);
              storage.checkpoint(path, other);
            }
            return "";
          }};
}

std::string observe(Storage& storage, const StorageCall& call) {
  std::string seen;
  try {
    seen = call.make(storage);
  } catch (const store::StoreError&) {
    seen = "StoreError";
  }
  for (const char* directory : {"one", "two"}) {
    for (const std::string& name : storage.list(directory)) {
      seen += fmt::format("\n{}/{}", directory, name);
    }
  }
  for (const char* file : kFilePaths) seen += '\n' + storage.read_file(file).value_or("none");
  return seen;
}

TEST(OmRapidCheck, RandomCallsGiveTheSameResultsInMemoryAndOnRocksDb) {
  check_seeded(30, [] {
    Disk disk;
    disk.refuse_options_files();
    const auto memory = store::make_memory_storage(2);
    const auto rocks = store::make_rocks_storage(
        {.root = "/root",
         .columns = {{.name = "first", .read = true}, {.name = "second", .read = true}},
         .env = disk.env(),
         .deterministic = true});
    for (const char* directory : {"one", "two"}) {
      memory->prepare_directory(directory);
      rocks->prepare_directory(directory);
    }
    RapidChoices choices;
    for (std::uint64_t calls = choices.below(120); calls > 0; --calls) {
      const auto draw = choices.one_of({draw_write, draw_read, draw_tree_change});
      const StorageCall call = draw(choices, choices.pick(kDatabasePaths));
      RC_LOG() << call.name << '\n';
      const std::string in_memory = observe(*memory, call);
      const std::string on_rocksdb = observe(*rocks, call);
      RC_ASSERT(in_memory == on_rocksdb);
    }
  });
}

// Only a disk has faults, and only SST files can be compacted.
TEST(OmRapidCheck, AGeneratedTraceGivesTheSameRepliesInMemoryAndOnRocksDb) {
  const Subject om = subject();
  check_seeded(20, [&] {
    RapidChoices choices;
    const Values settings = {{"store", "memory"}, {"compaction", "off"}};
    Trace trace = generate(om, choices, {.settings = settings, .events = 150}).trace;
    RC_LOG() << print_trace(trace);

    Execution memory(om, trace);
    trace.settings["store"] = "rocksdb";
    Execution rocks(om, trace);
    for (const Event& event : trace.events) {
      const std::string in_memory = print_event(event) + ": " + memory.apply(event);
      const std::string on_rocksdb = print_event(event) + ": " + rocks.apply(event);
      RC_ASSERT(in_memory == on_rocksdb);
    }
    RC_ASSERT(memory.failure().value_or(Failure{}).message == std::string());
    RC_ASSERT(rocks.failure().value_or(Failure{}).message == std::string());
  });
}

}  // namespace
}  // namespace reclaimsim::om
