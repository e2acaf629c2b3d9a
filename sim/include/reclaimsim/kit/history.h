// What happened in each event, from which a failure's story is picked. It keeps nothing unless a
// person will read the run.
#pragma once

#include <limits>

#include "reclaimsim/subject.h"

namespace reclaimsim::kit {

enum class EventNumber : std::uint64_t {};  // as reports print it; zero while the world opens

// The part of History that is the same for every subject.
class EventLog {
 public:
  explicit EventLog(const Recorder& recorder) : kept_(recorder.narrating()) {}

  [[nodiscard]] bool kept() const { return kept_; }
  // Call it first in apply() and in settle().
  void begin(const Recorder& recorder, const Event& event);
  // What follows belongs to that event, whose work was put off until now.
  void turn_to(EventNumber event) { now_ = event; }
  [[nodiscard]] EventNumber now() const { return now_; }
  // As in: event 3 (`put k`)
  [[nodiscard]] std::string cite(EventNumber event) const;

 protected:
  struct Sentence {
    EventNumber event;
    bool is_deed;
    std::string words;
  };
  [[nodiscard]] std::vector<std::string> tell(std::span<const Sentence* const> sentences,
                                              std::size_t most) const;

 private:
  bool kept_;
  EventNumber now_ = {};
  std::map<EventNumber, std::string> events_;
};

// `About` says what a sentence is about, such as a key or a file.
template <typename About>
class History : public EventLog {
 public:
  using EventLog::EventLog;

  // "Event 3 (`put k`) DEED."
  void did(std::string deed, About about = {}) { add(true, std::move(deed), std::move(about)); }
  // "In event 3 (`put k`), CLAUSE.", or "Then CLAUSE." after a sentence on the same event.
  void happened(std::string clause, About about = {}) {
    add(false, std::move(clause), std::move(about));
  }

  // The last `most` of the sentences that matter. `matters` sees each About, oldest first.
  template <typename Matters>
  [[nodiscard]] std::vector<std::string> story(
      Matters matters, std::size_t most = std::numeric_limits<std::size_t>::max()) const {
    std::vector<const Sentence*> chosen;
    for (const auto& [sentence, about] : lines_) {
      if (matters(about)) chosen.push_back(&sentence);
    }
    return tell(chosen, most);
  }

 private:
  void add(bool is_deed, std::string words, About about) {
    if (kept()) lines_.emplace_back(Sentence{now(), is_deed, std::move(words)}, std::move(about));
  }

  std::vector<std::pair<Sentence, About>> lines_;
};

}  // namespace reclaimsim::kit
