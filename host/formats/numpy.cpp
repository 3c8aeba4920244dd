// NumPy's .npy holds one array, and its .npz is a zip of them. SciPy saves a sparse matrix as such.

#include <cstring>

#include "core/text.hpp"
#include "formats/matrix_builder.hpp"
#include "formats/readers.hpp"
#include "io/fields.hpp"

namespace pcma {
namespace {

/// After the magic come a version, the header's length, a Python dict, and the items.
class NumpyArray {
 public:
  explicit NumpyArray(Input& input) : name_(input.name()), contents_(input.contents()) {
    constexpr std::size_t kLengthAt = kNumpyMagic.size() + 2;
    std::string_view rest(contents_.bytes.data(), contents_.bytes.size());
    if (!rest.starts_with(kNumpyMagic) || rest.size() < kLengthAt + 4) refuse("not a NumPy array");
    const std::size_t length_bytes = rest[kNumpyMagic.size()] == 1 ? 2 : 4;
    std::uint32_t length = 0;
    std::memcpy(&length, &rest[kLengthAt], length_bytes);
    rest.remove_prefix(kLengthAt + length_bytes);
    if (length > rest.size()) refuse("the array is cut short");
    items_ = rest.substr(length);
    read_header(rest.substr(0, length));
  }

  const std::vector<std::size_t>& shape() const { return shape_; }
  std::size_t size() const { return size_; }
  Place place() const { return {name_}; }

  /// Of an array that holds one string.
  std::string text() const {
    std::string letters(items_);
    std::erase(letters, '\0');
    return letters;
  }

  double operator[](std::size_t i) const {
    if (type_ == "f8") return item<double>(i);
    if (type_ == "f4") return item<float>(i);
    if (type_ == "i8" || type_ == "u8") return static_cast<double>(item<std::int64_t>(i));
    if (type_ == "i4") return item<std::int32_t>(i);
    if (type_ == "u4") return item<std::uint32_t>(i);
    if (type_ == "i2") return item<std::int16_t>(i);
    if (type_ == "u2") return item<std::uint16_t>(i);
    if (type_ == "i1") return item<std::int8_t>(i);
    if (type_ == "u1" || type_ == "b1") return item<std::uint8_t>(i);
    refuse(fmt::format("its items are {}, and only plain numbers are read", excerpt(type_)));
  }

  double at(std::size_t row, std::size_t column) const {
    return (*this)[is_by_column_ ? column * shape_[0] + row : row * shape_[1] + column];
  }

  /// Item `i`, which must be a whole number under `bound`.
  std::size_t index(std::size_t i, std::size_t bound) const {
    if (i >= size_) refuse("the array is too short for the matrix");
    return checked_index((*this)[i], bound);
  }

  std::size_t checked_index(double value, std::size_t bound) const {
    if (value < 0 || value >= static_cast<double>(bound) || value != std::floor(value))
      refuse(fmt::format("expected a whole number under {}, found {}", bound, value));
    return static_cast<std::size_t>(value);
  }

  [[noreturn]] void refuse(const std::string& cause) const { place().refuse(cause); }

 private:
  void read_header(std::string_view header) {
    const auto between = [&](std::string_view opening, char closing) {
      const std::size_t at = header.find(opening);
      if (at == std::string_view::npos) refuse("not a plain NumPy array");
      const std::string_view rest = header.substr(at + opening.size());
      return rest.substr(0, rest.find(closing));
    };
    const std::string_view type = between("'descr': '", '\'');
    if (type.size() < 3 || type[0] == '>')
      refuse(fmt::format("its items are {}, and only plain numbers are read", excerpt(type)));
    type_ = type.substr(1);
    is_by_column_ = between("'fortran_order': ", ',') == "True";

    Fields lengths;
    lengths.split(between("'shape': (", ')'), ',');
    const std::size_t room =
        items_.size() / std::max<std::size_t>(1, parse_whole(type.substr(2)).value_or(1));
    for (const std::string_view cell : lengths.all()) {
      const std::size_t length = parse_whole(cell).value_or(~std::size_t{0});
      if (size_ != 0 && length > room / size_) refuse("the array is cut short");
      shape_.push_back(length);
      size_ *= length;
    }
    if (size_ > room) refuse("the array is cut short");
  }

  template <class T>
  T item(std::size_t i) const {
    T value;
    std::memcpy(&value, &items_[i * sizeof value], sizeof value);
    return value;
  }

  std::string name_;
  Input::Contents contents_;
  std::string_view items_;
  std::string_view type_;
  bool is_by_column_ = false;
  std::vector<std::size_t> shape_;
  std::size_t size_ = 1;
};

std::uint32_t side_length(std::size_t length, const NumpyArray& array) {
  return parse_vertex_count(std::to_string(length), array.place());
}

/// A list of edges is two long columns or two long rows.
ParsedGraph read_dense(const NumpyArray& array, const ReadOptions& options) {
  if (array.shape().size() != 2) array.refuse("expected a matrix or a list of edges");
  const std::uint32_t rows = side_length(array.shape()[0], array);
  const std::uint32_t columns = side_length(array.shape()[1], array);
  if (rows != columns && (rows == 2 || columns == 2)) {
    EdgeSink sink(options);
    const auto end = [&](std::size_t edge, std::size_t which) {
      return array.checked_index(columns == 2 ? array.at(edge, which) : array.at(which, edge),
                                 EdgeBatch::kTextKey);
    };
    for (std::size_t edge = 0; edge < array.size() / 2; ++edge)
      sink.add(end(edge, 0), end(edge, 1), {}, array.place());
    return {{std::move(sink)}};
  }
  if (columns == 3 && rows > 3)
    array.refuse("three columns could be weighted edges or a matrix; save them as text");
  MatrixBuilder matrix(options);
  for (std::uint32_t row = 0; row < rows; ++row) {
    for (std::uint32_t column = 0; column < columns; ++column)
      matrix.add(row, column, array.at(row, column), array.place());
  }
  return std::move(matrix).numbered(rows, columns, 0);
}

class SparseReader {
 public:
  SparseReader(Input& input, std::vector<Member> members)
      : input_(input), archive_(input.name()), members_(std::move(members)) {
    // Data sets for graph learning keep the adjacency matrix beside others.
    for (const char* prefix : {"adj_matrix.", "adj_", ""}) {
      prefix_ = prefix;
      if (has("shape")) return;
    }
    Place{archive_}.fail("it holds no SciPy matrix; name one array, as in {}/{}", archive_,
                         members_.front().name);
  }

  ParsedGraph run(const ReadOptions& options) {
    const std::string layout = has("format") ? load("format").text() : "csr";
    if (!is_among(layout, "csr csc coo"))
      Place{archive_}.fail("SciPy's format {} is not read; save it after tocsr()", excerpt(layout));
    const NumpyArray shape = load("shape");
    if (shape.size() != 2) shape.refuse("expected the two sides of a matrix");
    rows_ = side_length(shape.index(0, kMaxVertices + 1), shape);
    columns_ = side_length(shape.index(1, kMaxVertices + 1), shape);
    MatrixBuilder matrix(options);
    layout == "coo" ? add_coordinates(matrix) : add_compressed(layout == "csr", matrix);
    return std::move(matrix).numbered(rows_, columns_, 0);
  }

 private:
  std::string member(std::string_view array) const {
    return fmt::format("{}{}.npy", prefix_, array);
  }
  bool has(std::string_view array) const {
    return std::ranges::count(members_, member(array), &Member::name) != 0;
  }
  NumpyArray load(std::string_view array) {
    input_.open_member(member(array));
    return NumpyArray(input_);
  }

  void add_coordinates(MatrixBuilder& matrix) {
    const NumpyArray values = load("data");
    const bool are_stacked = has("coords");
    const NumpyArray rows = load(are_stacked ? "coords" : "row");
    const NumpyArray columns = are_stacked ? rows : load("col");
    for (std::size_t i = 0; i < values.size(); ++i) {
      matrix.add(rows.index(i, rows_), columns.index(are_stacked ? values.size() + i : i, columns_),
                 values[i], values.place());
    }
  }

  void add_compressed(bool is_by_row, MatrixBuilder& matrix) {
    const NumpyArray values = load("data");
    const NumpyArray starts = load("indptr");
    const NumpyArray others = load("indices");
    std::size_t i = 0;
    for (std::uint32_t own = 0; own < (is_by_row ? rows_ : columns_); ++own) {
      for (const std::size_t end = starts.index(own + 1, values.size() + 1); i < end; ++i) {
        const std::uint32_t other = others.index(i, is_by_row ? columns_ : rows_);
        matrix.add(is_by_row ? own : other, is_by_row ? other : own, values[i], values.place());
      }
    }
  }

  Input& input_;
  std::string archive_;
  std::vector<Member> members_;
  std::string_view prefix_;
  std::uint32_t rows_ = 0;
  std::uint32_t columns_ = 0;
};

}  // namespace

ParsedGraph read_numpy(Input& input, const ReadOptions& options) {
  if (!input.is_archive()) return read_dense(NumpyArray(input), options);
  return SparseReader(input, input.list_members()).run(options);
}

}  // namespace pcma
