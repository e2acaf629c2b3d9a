// A treap: a search tree by key, and a heap by a hash of the key. So its depth is logarithmic, and
// equal maps have one shape. A node that another map shares is copied before it changes.
// NOLINTBEGIN(misc-no-recursion)
#include "model/rocksdb/rows.h"

#include <functional>
#include <tuple>

namespace reclaimsim::rocksdb_model {

struct Rows::Node {
  Row row;
  std::size_t rank = 0;
  std::size_t size = 1;  // with all below it
  std::shared_ptr<Node> left = {};
  std::shared_ptr<Node> right = {};
};

namespace {

using Tree = std::shared_ptr<Rows::Node>;

std::size_t size_of(const Tree& tree) { return tree ? tree->size : 0; }

void unshare(Tree& tree) {
  if (tree.use_count() > 1) tree = std::make_shared<Rows::Node>(*tree);
}

Tree recounted(Tree tree) {
  tree->size = size_of(tree->left) + 1 + size_of(tree->right);
  return tree;
}

// The rows below the key, and the rest.
std::pair<Tree, Tree> split(Tree tree, std::string_view key) {
  if (!tree) return {};
  unshare(tree);
  Tree other;
  if (tree->row.first < key) {
    std::tie(tree->right, other) = split(std::move(tree->right), key);
    return {recounted(std::move(tree)), std::move(other)};
  }
  std::tie(other, tree->left) = split(std::move(tree->left), key);
  return {std::move(other), recounted(std::move(tree))};
}

Tree join(Tree low, Tree high) {
  if (!low || !high) return low ? std::move(low) : std::move(high);
  if (low->rank >= high->rank) {
    unshare(low);
    low->right = join(std::move(low->right), std::move(high));
    return recounted(std::move(low));
  }
  unshare(high);
  high->left = join(std::move(low), std::move(high->left));
  return recounted(std::move(high));
}

bool are_equal(const Tree& one, const Tree& other) {
  return one == other || (size_of(one) == size_of(other) && one->row == other->row &&
                          are_equal(one->left, other->left) && are_equal(one->right, other->right));
}

// The rows on either side of the place where `is_low` stops being true.
std::pair<const Rows::Row*, const Rows::Row*> around(const Tree& tree, const auto& is_low) {
  std::pair<const Rows::Row*, const Rows::Row*> rows;
  for (const Rows::Node* node = tree.get(); node != nullptr;) {
    const bool low = is_low(node->row.first);
    (low ? rows.first : rows.second) = &node->row;
    node = (low ? node->right : node->left).get();
  }
  return rows;
}

}  // namespace

Rows::Rows(std::initializer_list<Row> rows) {
  for (const auto& [key, value] : rows) put(key, value);
}

std::size_t Rows::size() const { return size_of(root_); }

const Rows::Row* Rows::at(std::string_view key) const {
  const Row* row = at_or_after(key);
  return row != nullptr && row->first == key ? row : nullptr;
}

const Rows::Row* Rows::at_or_after(std::string_view key) const {
  return around(root_, [&](std::string_view each) { return each < key; }).second;
}

const Rows::Row* Rows::after(std::string_view key) const {
  return around(root_, [&](std::string_view each) { return each <= key; }).second;
}

const Rows::Row* Rows::at_or_before(std::string_view key) const {
  return around(root_, [&](std::string_view each) { return each <= key; }).first;
}

const Rows::Row* Rows::before(std::string_view key) const {
  return around(root_, [&](std::string_view each) { return each < key; }).first;
}

const Rows::Row* Rows::last() const {
  return around(root_, [](std::string_view) { return true; }).first;
}

void Rows::put(std::string key, std::string value) {
  if (contains(key)) erase(key, key + '\0');
  auto [low, high] = split(std::move(root_), key);
  const std::size_t rank = std::hash<std::string>()(key);
  Tree node = std::make_shared<Node>(Node{{std::move(key), std::move(value)}, rank});
  root_ = join(join(std::move(low), std::move(node)), std::move(high));
}

void Rows::erase(std::string_view lower, std::string_view upper) {
  auto [low, rest] = split(std::move(root_), lower);
  root_ = join(std::move(low), split(std::move(rest), upper).second);
}

bool Rows::operator==(const Rows& other) const { return are_equal(root_, other.root_); }

}  // namespace reclaimsim::rocksdb_model
// NOLINTEND(misc-no-recursion)
