// Reads, snapshots and iterators, beside other clients. A snapshot or an iterator is read whole as
// it is made, which fixes its moment; all later reads of it must agree.
#include <fmt/format.h>

#include "properties/rocksdb/clients/calls.h"
#include "properties/rocksdb/clients/checks.h"
#include "properties/rocksdb/clients/sights.h"
#include "properties/rocksdb/events/operation.h"
#include "properties/rocksdb/explain/story.h"
#include "properties/rocksdb/target/values.h"

namespace reclaimsim::rocksdb_subject {
namespace {

// `read` gets the options and fills in what it saw: now, or at the event's snapshot.
std::string read_family(SharedRig& rig, const Request& request, Reader reader, const auto& read) {
  Seen seen{request.family->life};
  if (!request.event.options.contains("snapshot")) {
    const kit::CallId call = rig.history.begin();
    const Ending ending = read(reader, rig.instance->reading(), seen);
    conclude(rig, call, ending, reader, {seen});
    return ending.done() ? in_words(seen.rows) : ending.reply;
  }
  const auto snapshot = look_up(rig.snapshots, request.event.option("snapshot"));
  if (!snapshot) return refused("no such snapshot");
  if (!snapshot->store.families.contains(seen.life->id)) return refused("the family is newer");
  reader.call += fmt::format(" at snapshot {}", request.event.option("snapshot"));
  const Ending ending = read(reader, rig.instance->reading({snapshot->handle.get()}), seen);
  if (ending.done()) keep_fitting(rig, reader, {{snapshot->store}}, {&seen, 1});
  return ending.done() ? in_words(seen.rows) : ending.reply;
}

Ending take_answers(SharedRig& rig, const Reader& reader, const Names& keys,
                    std::span<const Answer> answers, Seen& seen) {
  seen.keys = keys;
  for (std::size_t index = 0; index < keys.size(); ++index) {
    const auto& [status, value] = answers[index];
    if (!status.ok()) return judge_read(rig, reader, status);
    if (value) seen.rows.put(keys[index], *value);
  }
  return judge_read(rig, reader, {});
}

std::string get_for_update(SharedRig& rig, SharedTransaction& held, const Request& request) {
  if (held.is_prepared) return refused("it is prepared");
  const std::string& key = request.event.arguments[0];
  held.families.push_back(request.family->life->name);
  const kit::CallId call = rig.history.begin();
  std::string bytes;
  const Status status = held.handle->GetForUpdate({}, request.family->handle.get(), key, &bytes);
  const Answer answer = answer_of(status, bytes);
  const Ending ending = rig.judge("GetForUpdate", answer.status, Refusal::is_allowed);
  Seen seen{request.family->life, {}, Names{key}, held.writes};
  if (answer.value) seen.rows.put(key, *answer.value);
  if (ending.done()) held.reads.push_back(seen);
  conclude(rig, call, ending, {"GetForUpdate"}, {seen});
  return ending.done() ? in_words(seen.rows) : ending.reply;
}

std::string serve_get(SharedRig& rig, const Request& request) {
  const Event& event = request.event;
  if (event.options.contains("transaction")) {
    if (event.options.contains("snapshot"))
      return refused("a read for update is of the latest state");
    return use_alone(rig.transactions, event.option("transaction"),
                     [&](SharedTransaction& held) { return get_for_update(rig, held, request); });
  }
  return read_family(rig, request, {"Get"},
                     [&](const Reader& reader, const rocksdb::ReadOptions& options, Seen& seen) {
                       const Answer answer =
                           get(rig.db(), request.family->handle.get(), options, event.arguments[0]);
                       return take_answers(rig, reader, event.arguments, {&answer, 1}, seen);
                     });
}

// All families must show one moment.
std::string get_from_all(SharedRig& rig, const Names& wanted) {
  const std::vector<FamilyRef> families = rig.all_families();
  std::vector<Family*> handles;
  Names keys;
  for (const FamilyRef& family : families) {
    handles.insert(handles.end(), wanted.size(), family->handle.get());
    keys.insert(keys.end(), wanted.begin(), wanted.end());
  }
  const kit::CallId call = rig.history.begin();
  const std::vector<Answer> answers =
      multi_get(rig.config, rig.db(), handles, rig.instance->reading(), keys);
  const Reader reader{"MultiGet of all families"};
  std::vector<Seen> seen;
  Ending ending = judge_read(rig, reader, {});
  for (std::size_t index = 0; index < families.size() && ending.done(); ++index) {
    ending = take_answers(rig, reader, wanted, std::span(answers).subspan(index * wanted.size()),
                          seen.emplace_back(Seen{families[index]->life}));
  }
  return conclude(rig, call, ending, reader, seen);
}

std::string scan_all(SharedRig& rig) {
  const std::vector<FamilyRef> families = rig.all_families();
  std::vector<Family*> handles;
  handles.reserve(families.size());
  for (const FamilyRef& family : families) handles.push_back(family->handle.get());
  const Reader reader{"a scan of all families"};
  const kit::CallId call = rig.history.begin();
  std::vector<rocksdb::Iterator*> made;
  Ending ending =
      judge_read(rig, reader, rig.db().NewIterators(rig.instance->reading(), handles, &made));
  rig.history.returned(call);
  const std::vector<std::unique_ptr<rocksdb::Iterator>> iterators(made.begin(), made.end());
  std::vector<Seen> seen;
  for (std::size_t index = 0; index < iterators.size() && ending.done(); ++index) {
    ending =
        scan_into(rig, reader, *iterators[index], seen.emplace_back(Seen{families[index]->life}));
  }
  return conclude(rig, call, ending, reader, seen);
}

std::string serve_multi_get(SharedRig& rig, const Request& request) {
  const Names& keys = request.event.arguments;
  if (is_set(request.event, "all")) return get_from_all(rig, keys);
  return read_family(
      rig, request, {"MultiGet"},
      [&](const Reader& reader, const rocksdb::ReadOptions& options, Seen& seen) {
        return take_answers(
            rig, reader, keys,
            multi_get(rig.config, rig.db(), request.family->handle.get(), options, keys), seen);
      });
}

std::string serve_scan(SharedRig& rig, const Request& request) {
  if (is_set(request.event, "all")) return scan_all(rig);
  const Direction direction =
      is_set(request.event, "backward") ? Direction::backward : Direction::forward;
  return read_family(rig, request, {"a scan"},
                     [&](const Reader& reader, const rocksdb::ReadOptions& options, Seen& seen) {
                       const std::unique_ptr<rocksdb::Iterator> iterator(
                           rig.db().NewIterator(options, request.family->handle.get()));
                       return scan_into(rig, reader, *iterator, seen, direction);
                     });
}

std::string serve_verify(SharedRig& rig, const Request&) {
  return rig.judge("VerifyChecksum", rig.db().VerifyChecksum()).reply;
}

std::string serve_snapshot(SharedRig& rig, const Request& request) {
  const std::vector<FamilyRef> families = rig.all_families();
  const kit::CallId call = rig.history.begin();
  const auto snapshot = std::make_shared<SharedSnapshot>();
  snapshot->handle = {rig.db().GetSnapshot(), [&db = rig.db()](const rocksdb::Snapshot* each) {
                        db.ReleaseSnapshot(each);
                      }};
  rig.history.returned(call);
  for (const Seen& seen :
       read_families(rig, call, {"a scan at a new snapshot"}, families, snapshot->handle.get())) {
    snapshot->store.families[seen.life->id] = seen.rows;
  }
  return rig.snapshots.try_emplace(request.event.arguments[0], snapshot).second
             ? "ok"
             : refused("it exists");
}

std::string serve_release(SharedRig& rig, const Request& request) {
  return take_out(rig.snapshots, request.event.arguments[0]) ? "ok" : refused("no such snapshot");
}

std::string fix_moment(SharedRig& rig, SharedIterator& held, kit::CallId call,
                       const Reader& reader) {
  rig.history.returned(call);
  Seen seen{held.family->life};
  const Ending ending = scan_into(rig, reader, *held.handle, seen);
  held.cursor = model::Cursor(seen.rows);
  held.has_moment = ending.done();
  return conclude(rig, call, ending, reader, {seen});
}

std::string serve_iterator(SharedRig& rig, const Request& request) {
  const auto held = std::make_shared<SharedIterator>(SharedIterator{request.family});
  rocksdb::ReadOptions options = rig.instance->reading();
  options.pin_data = is_set(request.event, "pin");
  options.readahead_size = request.event.number("readahead", 0);
  const kit::CallId call = rig.history.begin();
  held->handle.reset(rig.db().NewIterator(options, request.family->handle.get()));
  const std::string reply = fix_moment(rig, *held, call, {"a new iterator"});
  return rig.iterators.try_emplace(request.event.arguments[0], held).second ? reply
                                                                            : refused("it exists");
}

std::string serve_refresh(SharedRig& rig, const Request& request) {
  return use_alone(rig.iterators, request.event.arguments[0], [&](SharedIterator& held) {
    const kit::CallId call = rig.history.begin();
    const Reader reader{"a refreshed iterator"};
    const Ending ending = rig.judge("Refresh", held.handle->Refresh(), Refusal::is_allowed);
    if (!ending.refused()) held.has_moment = false;
    return ending.done() ? fix_moment(rig, held, call, reader)
                         : conclude(rig, call, ending, reader);
  });
}

void move_both(SharedIterator& held, const Event& event) {
  rocksdb::Iterator& real = *held.handle;
  model::Cursor& cursor = held.cursor;
  const std::string_view key = event.argument(1);
  if (event.word == "next") return real.Next(), cursor.next();
  if (event.word == "prev") return real.Prev(), cursor.previous();
  if (!is_set(event, "backward"))
    return key.empty() ? real.SeekToFirst() : real.Seek(key), cursor.at_or_after(key);
  if (key.empty()) return real.SeekToLast(), cursor.last();
  real.SeekForPrev(key);
  cursor.at_or_before(key);
}

std::string serve_move(SharedRig& rig, const Request& request) {
  const Event& event = request.event;
  return use_alone(rig.iterators, event.arguments[0], [&](SharedIterator& held) {
    if (!held.has_moment || (event.word != "seek" && !(held.cursor.key() && held.handle->Valid())))
      return refused("it stands nowhere");
    move_both(held, event);
    const Reader reader{"iterator " + event.arguments[0]};
    if (const Ending ending = judge_read(rig, reader, held.handle->status()); !ending.done())
      return ending.reply;
    model::Rows found;
    model::Rows expected;
    if (held.handle->Valid())
      found.put(held.handle->key().ToString(), label_of(held.handle->value().ToStringView()));
    if (const auto& key = held.cursor.key())
      expected.put(*key, held.cursor.rows().at(*key)->second);
    if (found != expected && !held.family->life->is_unspecified) {
      rig.fail(std::string(kReadMatchesModel),
               fmt::format("{} stands on {}, and should stand on {}", reader.call, in_words(found),
                           in_words(expected)));
    }
    return in_words(found);
  });
}

std::string serve_close(SharedRig& rig, const Request& request) {
  return take_out(rig.iterators, request.event.arguments[0]) ? "ok" : refused("no such iterator");
}

}  // namespace

std::vector<ClientCall> reading_calls() {
  return {
      {"get", "read", serve_get, {"how"}},
      {"multi-get", "read", serve_multi_get, {"transaction"}},
      {"scan", "read", serve_scan, {"transaction", "from", "to", "zigzag"}},
      {"verify", "read", serve_verify},
      {"snapshot", "read", serve_snapshot},
      {"release", "read", serve_release},
      {"iterator", "read", serve_iterator, {"snapshot", "from", "to", "auto-prefix", "tailing"}},
      {"refresh", "read", serve_refresh},
      {"seek", "read", serve_move},
      {"next", "read", serve_move},
      {"prev", "read", serve_move},
      {"close", "read", serve_close}};
}

}  // namespace reclaimsim::rocksdb_subject
