#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace pcma {

class ByteSource {
 public:
  virtual ~ByteSource() = default;

  /// Fills the start of `buffer` and returns how much, which is 0 only at the end.
  virtual std::size_t read(std::span<char> buffer) = 0;

  /// Reads until `buffer` is full or there is no more.
  std::size_t fill(std::span<char> buffer);
};

/// Lets a reader look at the start of a stream before choosing how to read it.
class Lookahead final : public ByteSource {
 public:
  explicit Lookahead(std::unique_ptr<ByteSource> source) : source_(std::move(source)) {}

  /// The next `size` bytes, or all that are left.
  std::string_view peek(std::size_t size);
  void skip(std::size_t peeked) { taken_ += peeked; }
  std::size_t read(std::span<char> buffer) override;

 private:
  std::unique_ptr<ByteSource> source_;
  std::string ahead_;
  std::size_t taken_ = 0;
  bool has_ended_ = false;  // A terminal would go on after the end of input.
};

class Archive;

/// A file in a zip or tar archive. Of several with one name, the last has replaced the others.
struct Member {
  std::string name;
  std::string head;  ///< Its first bytes.
};

/// A file or standard input, decompressed if need be. "data.zip/edges.csv" is a file in an archive.
class Input {
 public:
  explicit Input(const std::filesystem::path& path);
  /// `bytes` as if they were in a file called `name`.
  Input(std::string name, std::string bytes);
  ~Input();

  /// What messages call it.
  const std::string& name() const { return name_; }
  Lookahead& bytes() { return *bytes_; }

  /// Whether it is a zip or tar archive, none of whose members has been opened.
  bool is_archive();
  std::vector<Member> list_members();

  /// From here on, `name` and `bytes` are those of the archive's `member`.
  void open_member(const std::string& member);

  /// From here on, `bytes` gives what is left in `encoding` as UTF-8.
  void transcode(const std::string& encoding);

  /// All the bytes, none of which may have been read. A plain file is mapped.
  struct Contents {
    std::span<const char> bytes;  ///< Aligned for any integer.
    std::shared_ptr<const void> owner;
  };
  Contents contents();

  /// Throws unless what is left of a compressed stream is sound. Its checksum stands at its end.
  void check_rest();

  /// Bytes of the file as it is stored. The size of a pipe is 0.
  std::uint64_t position() const;
  std::uint64_t size() const;

 private:
  class File;

  /// The file from its start, decompressed.
  std::unique_ptr<Lookahead> restart();
  std::unique_ptr<Lookahead> bounded(std::unique_ptr<ByteSource> unpacked) const;

  std::unique_ptr<Archive> open_archive();
  void visit_members(const std::function<void(const std::string& name, Archive&)>& visit);

  std::string name_;
  std::unique_ptr<File> file_;
  bool is_compressed_ = false;
  bool is_member_ = false;
  std::map<std::string, std::size_t> member_places_;
  std::unique_ptr<Lookahead> bytes_;
};

}  // namespace pcma
