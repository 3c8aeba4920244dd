#pragma once

#include <cstddef>
#include <optional>

#include "core/checksum.hpp"
#include "io/output.hpp"

// The frame of our binary files: 8 bytes of magic, a 32-bit version, the CRC-32 of all the rest, a
// header of the format's own, and its arrays. All is little-endian.

namespace pcma {

/// What a file starts with.
template <class Header>
struct ContainerHead {
  char magic[8];
  std::uint32_t version;
  std::uint32_t checksum;
  Header header;
};

template <class Header>
void write_container(Output& output, std::string_view magic, std::uint32_t version,
                     const Header& header, std::vector<std::string_view> arrays,
                     const Context& context) {
  arrays.insert(arrays.begin(), as_chars(std::span(&header, 1)));
  const std::uint32_t words[] = {version, checksum_of(arrays, context)};
  output.write(magic);
  output.write(as_chars(std::span<const std::uint32_t>(words)));
  for (const std::string_view array : arrays) output.write(array);
}

/// Nothing, if `file` is too short to have one.
template <class Header>
std::optional<ContainerHead<Header>> read_container_head(std::string_view file) {
  ContainerHead<Header> head = {};
  if (file.size() < sizeof head) return {};
  file.copy(reinterpret_cast<char*>(&head), sizeof head);
  return head;
}

template <class Header>
bool checksum_holds(const ContainerHead<Header>& head, std::string_view file,
                    const Context& context) {
  return checksum_of({file.substr(offsetof(ContainerHead<Header>, header))}, context) ==
         head.checksum;
}

}  // namespace pcma
