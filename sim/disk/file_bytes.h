// The bytes of a file. Those that a truncation has added at its end take no memory until they are
// written, since an engine that maps its files makes them large and mostly leaves them empty.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <string>
#include <string_view>

namespace reclaimsim::disk {

inline constexpr std::size_t kPageBytes = 4096;

inline bool is_all_zeros(std::string_view bytes) {
  return bytes.empty() || (bytes[0] == 0 && bytes.substr(1) == bytes.substr(0, bytes.size() - 1));
}

class FileBytes {
 public:
  [[nodiscard]] std::size_t size() const { return size_; }

  // The part of a range that is in memory. The rest of it is zeros, or past the end.
  [[nodiscard]] std::string_view stored(std::size_t offset = 0,
                                        std::size_t length = std::string::npos) const {
    return std::string_view(stored_).substr(std::min(offset, stored_.size()), length);
  }
  [[nodiscard]] std::string_view without_padding() const {
    return stored().substr(0, stored_.find_last_not_of('\0') + 1);
  }

  // Returns how many there were before the end.
  std::size_t read(std::size_t offset, std::span<char> buffer) const {  // NOLINT(*-nodiscard)
    buffer = buffer.first(std::min(buffer.size(), size_ - std::min(offset, size_)));
    const std::size_t count = stored(offset).copy(buffer.data(), buffer.size());
    std::ranges::fill(buffer.subspan(count), '\0');
    return buffer.size();
  }

  [[nodiscard]] bool holds(std::size_t offset, std::string_view bytes) const {
    const std::string_view known = stored(offset, bytes.size());
    return offset + bytes.size() <= size_ && bytes.starts_with(known) &&
           is_all_zeros(bytes.substr(known.size()));
  }

  [[nodiscard]] FileBytes first(std::size_t length) const {
    FileBytes part;
    part.stored_ = stored(0, length);
    part.size_ = length;
    return part;
  }

  void write(std::size_t offset, std::string_view bytes) {
    if (bytes.empty()) return;
    if (offset > stored_.size()) stored_.resize(offset);
    stored_.replace(offset, bytes.size(), bytes);
    size_ = std::max(size_, stored_.size());
  }

  void resize(std::size_t size) {
    if (size < stored_.size()) stored_.resize(size);
    size_ = size;
  }

  void store_all() { stored_.resize(size_); }

  friend bool operator==(const FileBytes& one, const FileBytes& other) {
    return one.size_ == other.size_ && one.without_padding() == other.without_padding();
  }

 private:
  std::string stored_;
  std::size_t size_ = 0;
};

}  // namespace reclaimsim::disk
