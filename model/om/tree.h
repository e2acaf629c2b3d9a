// The keys of one bucket at one moment: a map from path to contents. A snapshot is a copy of one.
#pragma once

#include <boost/container/small_vector.hpp>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace reclaimsim::om::model {

enum class Block : std::uint64_t {};
enum class Identity : std::uint64_t {};  // of an object; overwrites and renames keep it
enum class Version : std::uint64_t {};   // of its contents; renames, tags and growth keep it
enum class WriterId : std::uint64_t {};
using Blocks = boost::container::small_vector<Block, 2>;

// "ok", or the word of a refusal.
using Answer = std::string_view;
constexpr Answer kOk = "ok";

struct Entry {
  Identity identity = {};
  Version version = {};
  Blocks blocks = {};
  std::uint64_t bytes = 0;
  std::string tag = {};
  std::optional<WriterId> writer = {};  // while it is visible and still growing
  std::uint64_t renames =
      0;  // of a directory: how often it, or something directly in it, has moved
};

struct Tree {
  bool has_directories = false;
  Identity root = {};
  std::map<std::string, Entry, std::less<>> entries = {};  // "d/" is a directory

  [[nodiscard]] bool is_valid(std::string_view path) const;
  [[nodiscard]] bool is_directory(std::string_view entry_path) const {
    return has_directories && entry_path.ends_with('/');
  }
  [[nodiscard]] const Entry* file(std::string_view path) const;
  [[nodiscard]] const Entry* directory(std::string_view path) const;
  [[nodiscard]] std::optional<Identity> parent(std::string_view path) const;
  [[nodiscard]] std::vector<std::string> missing_parents(std::string_view path) const;

  void count_rename_in_parent(std::string_view path);

  [[nodiscard]] Answer may_read(std::string_view path) const;
  [[nodiscard]] Answer may_write(std::string_view path) const;
};

struct Change {
  enum class Kind : std::uint8_t { deleted, renamed, created, modified };
  Kind kind = Kind::deleted;
  std::string path;
  std::string new_path = {};
};

// By kind and then by path. What was inside a deleted directory is left out.
std::vector<Change> diff(const Tree& from, const Tree& to);
// Whether a change is true, and yet adds nothing that a copy of the bucket would need: an object
// that moved or went with its directory, or was written again as it was, or a modified directory.
bool is_redundant(const Change& change, const Tree& from, const Tree& to);

}  // namespace reclaimsim::om::model
