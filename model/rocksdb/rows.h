// A sorted map of strings whose copies share what they have in common. The model keeps a copy for
// each unsynced write and each snapshot, so a copy must cost nothing, and a change little.
#pragma once

#include <cstddef>
#include <initializer_list>
#include <iterator>
#include <memory>
#include <string>
#include <string_view>
#include <utility>

namespace reclaimsim::rocksdb_model {

class Rows {
 public:
  using Row = std::pair<std::string, std::string>;

  // Any change of the rows ends it.
  class Iterator {
   public:
    using difference_type = std::ptrdiff_t;
    using value_type = Row;

    Iterator() = default;
    Iterator(const Rows* rows, const Row* row) : rows_(rows), row_(row) {}

    const Row& operator*() const { return *row_; }
    const Row* operator->() const { return row_; }
    Iterator& operator++() { return *this = Iterator(rows_, rows_->after(row_->first)); }
    Iterator operator++(int) { return std::exchange(*this, ++Iterator(*this)); }
    bool operator==(const Iterator& other) const { return row_ == other.row_; }

   private:
    const Rows* rows_ = nullptr;
    const Row* row_ = nullptr;
  };

  Rows() = default;
  Rows(std::initializer_list<Row> rows);

  [[nodiscard]] Iterator begin() const { return {this, at_or_after("")}; }
  [[nodiscard]] Iterator end() const { return {this, nullptr}; }
  [[nodiscard]] std::size_t size() const;
  [[nodiscard]] bool empty() const { return root_ == nullptr; }
  [[nodiscard]] bool contains(std::string_view key) const { return at(key) != nullptr; }

  // Each is null if there is no such row.
  [[nodiscard]] const Row* at(std::string_view key) const;
  [[nodiscard]] const Row* at_or_after(std::string_view key) const;
  [[nodiscard]] const Row* after(std::string_view key) const;
  [[nodiscard]] const Row* at_or_before(std::string_view key) const;
  [[nodiscard]] const Row* before(std::string_view key) const;
  [[nodiscard]] const Row* last() const;

  void put(std::string key, std::string value);
  // From `lower` up to, but without, `upper`.
  void erase(std::string_view lower, std::string_view upper);

  bool operator==(const Rows& other) const;

  struct Node;

 private:
  std::shared_ptr<Node> root_;
};

}  // namespace reclaimsim::rocksdb_model
