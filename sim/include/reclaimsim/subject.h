// A subject is a system under test. It declares its events and settings, and opens worlds: a
// world is the implementation beside its model, for the length of one run.
//
// What the harness relies on:
//  - A world's behaviour depends only on its setup and on the events applied to it.
//  - Any subsequence of a trace is a trace: an event that makes no sense now is refused or does
//    nothing.
//  - Every subject has the event `settle`, which the harness adds to the grammar and which ends
//    every generated run, but for some of those with threads.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "reclaimsim/choices.h"
#include "reclaimsim/event.h"
#include "reclaimsim/hasher.h"

namespace reclaimsim {

class Adapter;
class Disk;
struct Native;

struct Failure {
  std::string property;
  std::string message;                  // one line
  std::vector<std::string> story = {};  // plain sentences about the damaged item
};

// Where a world reports. It outlives the world.
class Recorder {
 public:
  virtual ~Recorder() = default;

  // The first failure ends the run once the current event returns; later ones are ignored.
  virtual void fail(Failure failure) = 0;
  [[nodiscard]] virtual bool failed() const = 0;

  // Counts a rare situation. `name` is one of Subject::probes.
  virtual void probe(std::string_view name) = 0;

  // Counts a hit in the table of the current focus. Cells that it does not declare are ignored.
  virtual void tally(std::string_view row, std::string_view column) = 0;

  // True when a person will read this run. Only then is it worth keeping history for stories and
  // writing notes. It must change neither behaviour nor replies.
  [[nodiscard]] virtual bool narrating() const = 0;

  // Adds a line to the account of the current event.
  virtual void note(std::string line) = 0;

  // The number of the event being applied, from 1, as reports print it. 0 while the world opens,
  // and where there is no one trace, as inside the search of `explore`.
  [[nodiscard]] virtual std::uint64_t event_number() const { return 0; }

  // Says that a long event has advanced, which starts the time to `no-hang` afresh. Call it only
  // in loops that are bound to end.
  static void progress();

  // Says that this run cannot check a property, and why. The report lists it, also after a pass.
  static void unchecked(std::string property, std::string reason);
};

// What a world looks like now, for the picture of a failure.
struct View {
  struct Table {
    std::string title;
    std::vector<std::string> columns;
    std::vector<std::vector<std::string>> rows = {};
  };
  // Drawn for as long as consecutive views hold its label: a bar along the time axis, or a line
  // across all bars at the event where it first appears.
  struct Item {
    enum class Shape { bar, line };
    std::string label;
    Shape shape = Shape::bar;
    bool retained = false;  // a bar that is dead, but whose space is not yet reclaimed
    bool damaged = false;   // what the failure is about
  };
  std::vector<Table> model = {};
  std::vector<Table> implementation = {};
  std::vector<Item> items = {};
};

// Chooses a run's next event. It may look at its world, and never changes it.
using Generator = std::function<Event(Choices&)>;

class World {
 public:
  virtual ~World() = default;

  // Applies an event that fits the grammar, checks the properties, and returns the reply in a few
  // words. Replies go into the digest. Throws InputError if the event passes a stated limit.
  virtual std::string apply(const Event& event) = 0;

  // Stops faults, runs background work to its end and checks for leaks.
  virtual void settle() = 0;

  // The events worth trying now, in a fixed order. `explore` tries them all, so settings should
  // bound them.
  [[nodiscard]] virtual std::vector<Event> enabled() const = 0;

  // The generator of one run. Empty by default: the harness then picks among enabled().
  [[nodiscard]] virtual Generator generator(std::string_view /*focus*/, Choices& /*swarm*/) const {
    return {};
  }

  // An independent copy, which may be used on another thread. Null by default: `explore` then
  // replays each state from its prefix.
  [[nodiscard]] virtual std::unique_ptr<World> clone(Recorder& /*recorder*/) const {
    return nullptr;
  }

  // Adds all that decides future behaviour, of model and implementation both, and returns true.
  // False by default: `explore` then takes no two traces for the same state.
  virtual bool fingerprint(Hasher& /*hasher*/) const { return false; }

  // The simulated disk, if any: its operations go into the digest, and `--keep` writes it out.
  [[nodiscard]] virtual const Disk* disk() const { return nullptr; }

  // Must leave no mark on later replies or on the digest.
  [[nodiscard]] virtual View view() const { return {}; }

  // True if settle() would begin just as one of enabled() does, and that event changes the state.
  // `explore` then leaves it to the state that this event leads to.
  [[nodiscard]] virtual bool settling_begins_with_an_event() const { return false; }
};

struct Setup {
  Values settings;  // every declared setting, checked
  std::string bug;  // one of Subject::bugs, or empty

  [[nodiscard]] const std::string& text(std::string_view setting) const;
  [[nodiscard]] std::uint64_t number(std::string_view setting) const;
};

struct PlantedBug {
  std::string name;
  std::string summary;
  std::string origin;
};

// A way to bias the generator, chosen by `run --focus`, with an optional table of hits.
struct Focus {
  std::string name;
  std::string summary;
  std::vector<std::string> rows = {};
  std::vector<std::string> columns = {};
  // Optional: a search that fixes no focus and no setting gives it one seed in so many. A prime
  // gives each shard its share.
  std::uint64_t one_seed_in = 0;
};

// A small world for `explore --scope`.
struct Scope {
  std::string name;
  std::string summary;
  Values settings = {};
  std::vector<Event> prelude = {};  // applied before the search starts
  // When not empty, counterexamples and a sample of passing paths are replayed with these
  // settings on top: the search runs on a fast stand-in, and the real store confirms its result.
  Values confirm_with = {};
};

struct Subject {
  std::string name;
  std::string summary = {};
  std::vector<EventSpec> events;
  std::vector<SettingSpec> settings = {};
  std::vector<std::string> probes = {};
  std::vector<PlantedBug> bugs = {};
  std::vector<Focus> focuses = {};
  std::vector<Scope> scopes = {};  // the first is the default
  std::uint64_t events_per_seed = 200;

  std::function<std::unique_ptr<World>(const Setup&, Recorder&)> open;

  // Optional: the settings of one seed. `--set` overrides them.
  std::function<Values(std::string_view focus, Choices&)> draw_settings = {};

  // Optional: events that can stand in for this one and do more, as a whole pass does for one
  // step. The shrinker takes one when that lets it remove others.
  std::function<std::vector<Event>(const Event&)> stand_ins = {};

  // Optional: settings under which a replay is much quicker and mostly behaves the same. The
  // shrinker gets as far as it can with them, and goes on from there without.
  Values shrink_with = {};

  // Optional: the name and release of what is under test, for reports and saved traces.
  std::string system = {};

  // Optional: why an event that fits the grammar, or a setting, is refused all the same, as when
  // the system lacks the feature. Empty if it is not. A trace is then refused with its line.
  std::function<std::string(const Event&)> cannot = {};
  std::function<std::string(std::string_view key, std::string_view value)> cannot_set = {};

  // Optional: this subject with its worlds on an adapter, for `--against`. It keeps the grammar,
  // and narrows the rest to what the adapter can do.
  std::function<Subject(const std::shared_ptr<Adapter>&)> against = {};

  // False for a system that may answer the same events otherwise on another run. Seeds are then
  // not compared with their reruns, and reports say how often a failure came back.
  bool repeats = true;

  // If true, the harness schedules every thread that runs in a world, one at a time, and simulates
  // all clocks and sleeps. It adds the events `pause-thread`, `resume-thread` and `pass-time` to
  // the grammar and to any generator. clone() and fingerprint() are not used.
  bool threads = false;

  // Optional, for `run --store both`: most seeds run on a quicker store, and the real one confirms
  // their failures.
  struct QuickStore {
    Values settings = {};                  // that choose it; the setting `store` is among them
    std::string focus_on_real_store = {};  // for the other seeds, unless one was asked for
  } quick_store = {};

  // Optional: the system's own names for settings, its options file and its API. See native.h.
  std::shared_ptr<const Native> native = {};

  // Optional, in place of `threads`: whether a world with these settings has them. In the other
  // worlds, the three events do nothing.
  std::function<bool(const Setup&)> threads_if = {};

  // True if RocksDB is what is under test: every seed may then pause threads inside it.
  bool races_inside_rocksdb = false;

  // True if a replay takes seconds. A known finding is then replayed only once a seed needs it, and
  // the shrinker tries bold cuts first.
  bool is_slow = false;
};

}  // namespace reclaimsim
