#pragma once

#include <optional>

#include "tables/columns.hpp"

// What a header's words say about its columns.

namespace pcma {

/// The column with the earliest of `stems`. "Source Node" and "source_id" have the stem "source".
std::optional<std::size_t> column_named(const SampleRow& header,
                                        std::initializer_list<std::string_view> stems);

/// Names that leave no doubt, such as "from" and "to", or "node1" and "node2".
std::optional<Ends> named_ends(const SampleRow& header);

/// The first two names that differ in one word, such as "item_a" and "item_b", or "u" and "v".
std::optional<Ends> twin_names(const SampleRow& header);

/// Such as "weight", "start_time" or "relation".
bool names_a_measure(std::string_view name);

/// Such as "count" or "n_emails".
bool names_a_count(std::string_view name);

/// Such as "year", "start_time" or "message_id": numbers that say which, and not how much.
bool names_a_time_or_an_id(std::string_view name);

/// Such as "GeneSymbol" and "GeneID".
bool name_one_thing(std::string_view first, std::string_view second);

/// Such as "members" or "gene_list".
bool names_members(std::string_view name);

/// Such as "edge_id", or none at all.
bool names_a_row_number(std::string_view name);

/// Such as "user" and "item", whose ids count different things.
bool name_two_modes(std::string_view first, std::string_view second);

/// The header that we write, which is one whatever the labels under it are.
bool has_own_header(std::string_view sample);

}  // namespace pcma
