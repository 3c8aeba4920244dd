#pragma once

#include <cstdint>
#include <cstring>
#include <numbers>

#include "core/portable.hpp"

// Functions of floats in plain arithmetic, so they are inlined and no library changes their bits.

namespace pcma {

inline constexpr float kLog2 = std::numbers::ln2_v<float>;
inline constexpr int kMantissaBits = 23;
inline constexpr std::int32_t kMantissaMask = (1 << kMantissaBits) - 1;
inline constexpr std::int32_t kBitsOfOne = 127 << kMantissaBits;

/// `std::bit_cast`, which a kernel cannot call.
template <class To, class From>
PCMA_PORTABLE To same_bits(const From& from) {
  static_assert(sizeof(To) == sizeof(From));
  To to;
  std::memcpy(&to, &from, sizeof to);
  return to;
}

/// The natural logarithm of a positive number, to within 2·10⁻⁶ and rounding.
PCMA_PORTABLE float quick_log(float x) {
  // x = 2ᵉ·m, with m from √½ to √2. Then log m = 2·artanh z, whose series falls fast.
  constexpr std::int32_t kBitsOfRootHalf = 0x3F3504F3;
  const std::int32_t shifted = same_bits<std::int32_t>(x) - kBitsOfRootHalf;
  const auto m = same_bits<float>((shifted & kMantissaMask) + kBitsOfRootHalf);
  const float z = (m - 1) / (m + 1);
  return static_cast<float>(shifted >> kMantissaBits) * kLog2 +
         z * (2 + z * z * (2.0F / 3 + z * z * 0.4F));
}

/// eˣ for x from 0 to 1, to within 10⁻⁴ of itself.
PCMA_PORTABLE float quick_exp(float x) {
  const float y = x / 4;
  const float root = 1 + y * (1 + y * (0.5F + y * (1.0F / 6 + y / 24)));
  return (root * root) * (root * root);
}

}  // namespace pcma
