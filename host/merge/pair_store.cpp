#include "merge/pair_store.hpp"

namespace pcma {

void PairStore::put(std::size_t index, PairBlock block) {
  if (block.rows.empty()) return;
  const auto rows = std::as_bytes(std::span(block.rows));
  const auto offsets = std::as_bytes(block.candidates.offsets());
  const auto values = std::as_bytes(block.candidates.values());
  pair_count_ += block.candidates.values().size();
  const std::uint64_t bytes = rows.size() + offsets.size() + values.size();
  if (bytes_.fetch_add(bytes) + bytes <= most_bytes_) {
    slots_[index].block = std::move(block);
  } else {
    slots_[index] = {
        {}, block.rows.size(), file_.append(rows), file_.append(offsets), file_.append(values)};
  }
}

const PairBlock& PairStore::get(std::size_t index, PairBlock& spare) const {
  const Slot& slot = slots_[index];
  if (slot.rows_on_disk == 0) return slot.block;
  spare.rows.resize(slot.rows_on_disk);
  file_.read(slot.rows_place, std::as_writable_bytes(std::span(spare.rows)));
  Buffer<std::uint64_t> offsets(slot.rows_on_disk + 1);
  file_.read(slot.offsets_place, std::as_writable_bytes(std::span(offsets)));
  spare.candidates = blank_rows<CandidatePair>(std::move(offsets));
  file_.read(slot.values_place, std::as_writable_bytes(spare.candidates.values()));
  return spare;
}

}  // namespace pcma
