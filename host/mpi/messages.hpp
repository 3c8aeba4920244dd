#pragma once

#include "core/rows.hpp"
#include "mpi/ranks.hpp"

// Plain values, vectors and rows between ranks. A broadcast overwrites its argument on the others.

namespace pcma::mpi {

template <class T>
void broadcast_value(Ranks& ranks, T& value) {
  static_assert(std::is_trivially_copyable_v<T>);
  ranks.broadcast(std::as_writable_bytes(std::span(&value, 1)));
}

template <class Vector>
void broadcast(Ranks& ranks, Vector& values) {
  std::uint64_t size = values.size();
  broadcast_value(ranks, size);
  values.resize(size);
  ranks.broadcast(std::as_writable_bytes(std::span(values)));
}

template <class T>
void broadcast(Ranks& ranks, Ragged<T>& rows) {
  Buffer<std::uint64_t> offsets(rows.offsets().begin(), rows.offsets().end());
  broadcast(ranks, offsets);
  if (ranks.in_run().index != 0) rows = blank_rows<T>(std::move(offsets));
  ranks.broadcast(std::as_writable_bytes(rows.values()));
}

template <class T>
void send(Ranks& ranks, std::span<const T> values) {
  const std::uint64_t size = values.size();
  ranks.send_to_leader(std::as_bytes(std::span(&size, 1)));
  ranks.send_to_leader(std::as_bytes(values));
}

template <class T>
void send(Ranks& ranks, const Ragged<T>& rows) {
  send(ranks, rows.offsets());
  ranks.send_to_leader(std::as_bytes(rows.values()));
}

template <class Vector>
void receive(Ranks& ranks, std::size_t rank, Vector& values) {
  std::uint64_t size = 0;
  ranks.receive(rank, std::as_writable_bytes(std::span(&size, 1)));
  values.resize(size);
  ranks.receive(rank, std::as_writable_bytes(std::span(values)));
}

template <class T>
void receive(Ranks& ranks, std::size_t rank, Ragged<T>& rows) {
  Buffer<std::uint64_t> offsets;
  receive(ranks, rank, offsets);
  rows = blank_rows<T>(std::move(offsets));
  ranks.receive(rank, std::as_writable_bytes(rows.values()));
}

}  // namespace pcma::mpi
