#pragma once

#include "tables/columns.hpp"

// Whether a row names the columns, where no flag says so.

namespace pcma {

/// Whether a cell of `row` is like a label in another of `rows`: the same, or so but for its
/// digits.
bool recurs(const SampleRow& row, std::size_t column, SampleRows rows);

/// Whether `row` has words where the rows of `body` have numbers.
bool has_words_over_numbers(const SampleRow& row, SampleRows body, Ends ends);

/// Whether `row` has several words in cells where no row of `body` has a space.
bool is_sentence(const SampleRow& row, SampleRows body);

/// How many of the first rows are words of their own, above the only blank line.
std::size_t rows_set_apart(SampleRows rows);

/// Whether the first of `rows` is unlike the others in a way that an edge would not be.
bool starts_with_header(SampleRows rows, Ends ends);

/// Whether `header` lacks a cell above row names, as R and pandas print it.
bool omits_row_names(const SampleRow& header, SampleRows body);

}  // namespace pcma
