// The code under test: ordinary threads and files, with nothing of reclaimsim in it. A library
// keeps each distinct document once, and a thread of its own removes those that no name refers to.
//
//   ROOT/documents/ID   a document's bytes
//   ROOT/names/NAME     the ID of a document
#pragma once

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <map>
#include <mutex>
#include <stdexcept>
#include <string>
#include <thread>
#include <vector>

class Library {
 public:
  using Path = std::filesystem::path;
  static constexpr std::chrono::minutes kCollectionPeriod{1};

  // Without `looks_again`, it has a race.
  Library(const Path& root, bool looks_again) : root_(root), looks_again_(looks_again) {
    for (const char* folder : {"documents", "names"}) create_directories(root / folder);
    sync(root);
    for (const auto& name : std::filesystem::directory_iterator(root / "names")) {
      ids_[name.path().filename()] = read(name.path());
    }
    collector_ = std::jthread([this](const std::stop_token& stop) { collect_until(stop); });
  }

  void put(const std::string& name, const std::string& document) {
    const std::string id = std::to_string(std::hash<std::string>()(document));
    const std::lock_guard lock(mutex_);
    if (!exists(root_ / "documents" / id)) replace(root_ / "documents" / id, document);
    sync(root_ / "documents");
    replace(root_ / "names" / name, id);
    sync(root_ / "names");
    ids_[name] = id;
  }

  void erase(const std::string& name) {
    const std::lock_guard lock(mutex_);
    remove(root_ / "names" / name);
    sync(root_ / "names");
    ids_.erase(name);
  }

  std::map<std::string, std::string> read_all() {
    const std::lock_guard lock(mutex_);
    std::map<std::string, std::string> documents;
    for (const auto& [name, id] : ids_) documents[name] = read(root_ / "documents" / id);
    return documents;
  }

 private:
  void collect_until(const std::stop_token& stop) {
    std::unique_lock lock(rest_mutex_);
    const auto stopped = [&] { return stop.stop_requested(); };
    while (!rest_.wait_for(lock, stop, kCollectionPeriod, stopped)) {
      for (const std::string& id : filter()) purge(id);
    }
  }

  std::vector<std::string> filter() {
    const std::lock_guard lock(mutex_);
    sync(root_ / "names");  // a killed process may have left an erased name that could come back
    std::vector<std::string> unused;
    for (const auto& document : std::filesystem::directory_iterator(root_ / "documents")) {
      if (!is_used(document.path().filename())) unused.push_back(document.path().filename());
    }
    return unused;
  }

  // One at a time, so that requests are not held up for long.
  void purge(const std::string& id) {
    const std::lock_guard lock(mutex_);
    if (!looks_again_ || !is_used(id)) remove(root_ / "documents" / id);
  }

  [[nodiscard]] bool is_used(const std::string& id) const {
    return std::ranges::any_of(ids_, [&](const auto& entry) { return entry.second == id; });
  }

  void replace(const Path& path, const std::string& bytes) {
    std::ofstream(root_ / "draft", std::ios::binary) << bytes;
    sync(root_ / "draft");
    rename(root_ / "draft", path);
  }

  static std::string read(const Path& path) {
    std::ifstream file(path, std::ios::binary);
    if (!file) return "(missing)";
    return {std::istreambuf_iterator<char>(file), {}};
  }

  static void sync(const Path& path) {
    const int file = open(path.c_str(), O_RDONLY);
    const bool synced = file >= 0 && fsync(file) == 0;
    close(file);
    if (!synced) throw std::runtime_error("cannot sync " + path.string());
  }

  Path root_;
  bool looks_again_;
  std::mutex mutex_;
  std::map<std::string, std::string> ids_;  // by name
  std::mutex rest_mutex_;
  std::condition_variable_any rest_;
  std::jthread collector_;  // last, so that it stops first
};
