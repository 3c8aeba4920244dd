#include <iostream>
#include <pcma/pcma.hpp>

int main() {
  const auto [graph, truth] = pcma::generate_planted({.vertices = 2000, .memberships = 1});
  const pcma::Detection found = pcma::detect(graph);
  std::cout << pcma::score(found.communities.members, truth).nmi_lfk << '\n';
  try {
    pcma::read_graph("absent.txt");
  } catch (const pcma::Error& error) {
    std::cout << error.what() << '\n';
  }
}
