#include "model/om/etag.h"

#include <array>
#include <bit>
#include <cmath>

namespace reclaimsim::om::model {
namespace {

constexpr std::size_t kChunkBytes = 64;
using Digest = std::array<std::uint32_t, 4>;

void absorb(Digest& digest, std::string_view chunk) {
  constexpr std::array kTurns = {7, 12, 17, 22, 5, 9, 14, 20, 4, 11, 16, 23, 6, 10, 15, 21};
  std::array<std::uint32_t, 16> words = {};
  for (std::size_t at = 0; at < kChunkBytes; ++at)
    words[at / 4] |= std::uint32_t{static_cast<unsigned char>(chunk[at])} << (at % 4 * 8);
  auto [a, b, c, d] = digest;
  for (std::size_t step = 0; step < 64; ++step) {
    const std::size_t round = step / 16;
    const Digest mixes = {(b & c) | (~b & d), (d & b) | (~d & c), b ^ c ^ d, c ^ (b | ~d)};
    const std::array picks = {step, 5 * step + 1, 3 * step + 5, 7 * step};
    const auto sine =
        static_cast<std::uint32_t>(std::abs(std::sin(static_cast<double>(step + 1))) * 0x1p32);
    const std::uint32_t sum = a + mixes[round] + sine + words[picks[round] % 16];
    a = d;
    d = c;
    c = b;
    b += std::rotl(sum, kTurns[round * 4 + step % 4]);
  }
  digest = {digest[0] + a, digest[1] + b, digest[2] + c, digest[3] + d};
}

// RFC 1321. The server uses a library's.
std::string md5(std::string text) {
  constexpr std::string_view kDigits = "0123456789abcdef";
  const std::uint64_t bits = text.size() * 8;
  text += '\x80';
  while (text.size() % kChunkBytes != kChunkBytes - 8) text += '\0';
  for (unsigned shift = 0; shift < 64; shift += 8) text += static_cast<char>(bits >> shift);
  Digest digest = {0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476};
  for (std::size_t at = 0; at < text.size(); at += kChunkBytes)
    absorb(digest, std::string_view(text).substr(at));
  std::string hex;
  for (const std::uint32_t word : digest) {
    for (const unsigned shift : {4U, 0U, 12U, 8U, 20U, 16U, 28U, 24U})
      hex += kDigits[(word >> shift) % 16];
  }
  return hex;
}

}  // namespace

std::string etag_of(std::span<const ChosenPart> chosen) {
  std::string etags;
  for (const ChosenPart& part : chosen) etags += part.etag;
  return md5(std::move(etags)) + '-' + std::to_string(chosen.size());
}

}  // namespace reclaimsim::om::model
